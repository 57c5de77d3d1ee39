/* A first-fit allocator. Few blocks are alive at a time, so a list in the order of their addresses is enough. */
#include "runtime/arena.h"
#include "runtime/host.h"

enum { PAGE_BYTES = 65536, ALIGNMENT = 16 };

typedef struct block {
  _Alignas(ALIGNMENT) struct block *previous;
  struct block *next;
  uintptr_t end;
} block;

extern char __heap_base;
static block *first, *last;
static uintptr_t live_bytes;

static uint64_t aligned(uint64_t address) { return (address + ALIGNMENT - 1) & ~(uint64_t)(ALIGNMENT - 1); }

static void grow_to(uint64_t end) {
  const uint64_t pages = end / PAGE_BYTES + 1, present = __builtin_wasm_memory_size(0);
  if (pages <= present) return;
  if (end >= UINT32_MAX - PAGE_BYTES || __builtin_wasm_memory_grow(0, pages - present) == SIZE_MAX)
    host_out_of_memory((double)end);
}

/* The block after which `size` bytes fit: the first with a large enough gap behind it, or the last. */
static block *predecessor_for(uint64_t size) {
  if (size > last->end - (uintptr_t)first - live_bytes) return last;
  block *before = first;
  while (before->next && before->end + size > (uintptr_t)before->next) before = before->next;
  return before;
}

static void *place(uintptr_t start, uint64_t size, block *before) {
  block *created = (block *)start, *after = before ? before->next : 0;
  if (!after) grow_to(start + size);
  *created = (block){.previous = before, .next = after, .end = start + size};
  *(before ? &before->next : &first) = created;
  *(after ? &after->previous : &last) = created;
  live_bytes += size;
  return created + 1;
}

static uint64_t size_for(int64_t bytes) { return sizeof(block) + aligned(bytes > 0 ? bytes : 0); }

void *arena_allocate(int64_t bytes) {
  block *before = predecessor_for(size_for(bytes));
  return place(before->end, size_for(bytes), before);
}

/* The first block holds the call's arguments, and is never released. */
void arena_release(void *data) {
  if (!data) return;
  const block *released = (block *)data - 1;
  released->previous->next = released->next;
  *(released->next ? &released->next->previous : &last) = released->previous;
  live_bytes -= released->end - (uintptr_t)released;
}

void *arena_open(double bytes) {
  if (bytes >= UINT32_MAX) host_out_of_memory(bytes);
  live_bytes = 0;
  return place(aligned((uintptr_t)&__heap_base), size_for((int64_t)bytes), 0);
}
