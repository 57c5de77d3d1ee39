/* A first-fit allocator. Few blocks are alive at a time, so a list in the order of their addresses is enough. */
#include "runtime/arena.h"
#include "runtime/host.h"

enum { PAGE_BYTES = 65536, ALIGNMENT = 16 };

typedef struct block {
  _Alignas(ALIGNMENT) struct block *next;
  uint64_t end;
} block;

extern char __heap_base;
static block *first;

static uint64_t aligned(uint64_t address) { return (address + ALIGNMENT - 1) & ~(uint64_t)(ALIGNMENT - 1); }

static void grow_to(uint64_t end) {
  const uint64_t pages = end / PAGE_BYTES + 1, present = __builtin_wasm_memory_size(0);
  if (pages <= present) return;
  if (end >= UINT32_MAX - PAGE_BYTES || __builtin_wasm_memory_grow(0, pages - present) == SIZE_MAX)
    host_out_of_memory((double)end);
}

void *arena_allocate(int64_t bytes) {
  const uint64_t size = sizeof(block) + aligned(bytes > 0 ? bytes : 0);
  uint64_t start = aligned((uintptr_t)&__heap_base);
  block **link = &first;
  for (; *link && start + size > (uintptr_t)*link; link = &(*link)->next) start = (*link)->end;
  if (!*link) grow_to(start + size);
  block *created = (block *)(uintptr_t)start;
  *created = (block){.next = *link, .end = start + size};
  *link = created;
  return created + 1;
}

void arena_release(void *data) {
  for (block **link = &first; *link; link = &(*link)->next) {
    if (*link + 1 != data) continue;
    *link = (*link)->next;
    return;
  }
}

void *arena_open(double bytes) {
  if (bytes >= UINT32_MAX) host_out_of_memory(bytes);
  first = 0;
  return arena_allocate((int64_t)bytes);
}
