// A vector for tables that are read at random.
#pragma once

#include <cstddef>
#include <vector>

namespace rahyab {

/// Asks for large pages where the system has them. With small ones, nearly every row of a table
/// misses the processor's cache of addresses.
void* allocate_large(std::size_t bytes);
void free_large(void* memory, std::size_t bytes);

template <typename Item>
struct LargeAllocator {
    using value_type = Item;

    LargeAllocator() = default;
    template <typename Other>
    explicit LargeAllocator(const LargeAllocator<Other>& /*other*/) {}

    Item* allocate(std::size_t count) {
        return static_cast<Item*>(allocate_large(count * sizeof(Item)));
    }
    void deallocate(Item* items, std::size_t count) { free_large(items, count * sizeof(Item)); }
    bool operator==(const LargeAllocator&) const = default;
};

template <typename Item>
using LargeArray = std::vector<Item, LargeAllocator<Item>>;

}  // namespace rahyab
