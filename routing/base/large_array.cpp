#include "routing/base/large_array.hpp"

#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace rahyab {

#ifdef __linux__

namespace {

constexpr std::size_t large_page = std::size_t{2} << 20U;

}  // namespace

// Mapped memory also goes back to the system at once, where the heap would keep it.
void* allocate_large(std::size_t bytes) {
    if (bytes < large_page) return ::operator new(bytes);
    void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();
    madvise(memory, bytes, MADV_HUGEPAGE);
    return memory;
}

void free_large(void* memory, std::size_t bytes) {
    if (bytes < large_page) {
        ::operator delete(memory);
    } else {
        munmap(memory, bytes);
    }
}

#else

void* allocate_large(std::size_t bytes) {
    return ::operator new(bytes);
}

void free_large(void* memory, std::size_t /*bytes*/) {
    ::operator delete(memory);
}

#endif

}  // namespace rahyab
