// A priority queue that stays in the processor's cache, after the quickheap (Navarro and Paredes, 2010).
//
// On an overloaded log the queue holds most of the jobs, and a binary heap of a million then misses the cache
// at every level. Here only the items that come soonest are in a heap. The others wait in unsorted buckets,
// each of which is halved when its turn comes. O(log n) for each item, amortised. The loops turn comparisons
// into arithmetic, as the standard library's lose most of their time to branches that cannot be predicted.
#pragma once

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

namespace flowtime {

/// ComesLater(a, b) is a strict order.
template <class Item, class ComesLater, std::size_t MostInHeap = 256>
class Heap {
 public:
  /// `storage` lets a caller with many small queues allocate once. It is emptied.
  Heap(std::vector<Item>& storage, ComesLater comes_later) : soonest_(storage), comes_later_(comes_later) {
    soonest_.clear();
  }

  [[nodiscard]] bool empty() const { return soonest_.empty(); }
  [[nodiscard]] const ComesLater& order() const { return comes_later_; }
  /// A change to it must leave its place in the order as it is.
  [[nodiscard]] Item& top() const { return soonest_.front(); }

  void push(const Item& item) {
    const auto is_too_late = [&](const Bucket& bucket) { return comes_later_(bucket.first, item); };
    if (!later_.empty() && !is_too_late(later_.back()))
      return std::partition_point(later_.begin(), later_.end(), is_too_late)->items.push_back(item);
    soonest_.push_back(item);
    std::push_heap(soonest_.begin(), soonest_.end(), comes_later_);
    if (soonest_.size() > 2 * MostInHeap) set_aside_the_later();
  }

  void pop() {
    // The hole sinks to a leaf, and the last item rises from there.
    const std::size_t last = soonest_.size() - 1;
    Item* const items = soonest_.data();
    std::size_t hole = 0;
    for (std::size_t child = 1; child < last; hole = child, child = 2 * child + 1) {
      child += static_cast<std::size_t>(comes_later_(items[child], items[child + 1]));
      items[hole] = items[child];
    }
    items[hole] = items[last];
    if (hole < last) std::push_heap(items, items + hole + 1, comes_later_);
    soonest_.pop_back();
    if (!soonest_.empty() || later_.empty()) return;
    soonest_ = std::move(later_.back().items);
    later_.pop_back();
    set_aside_the_later();
  }

 private:
  struct Bucket {
    Item first;
    std::vector<Item> items;
  };

  // Moves about half of the items, the sooner ones, to the front. Gives the first of the others.
  auto halve() {
    const auto comes_sooner = [&](const Item& one, const Item& other) { return comes_later_(other, one); };
    const std::size_t size = soonest_.size();
    Item* const items = soonest_.data();
    std::array<std::size_t, 7> sample{};
    for (std::size_t place = 0; place < sample.size(); ++place) sample[place] = place * size / sample.size();
    std::ranges::sort(sample, comes_sooner, [&](std::size_t place) { return items[place]; });
    std::swap(items[sample[sample.size() / 2]], items[size - 1]);
    const Item pivot = items[size - 1];
    std::size_t sooner = 0;
    for (std::size_t place = 0; place + 1 < size; ++place) {
      const Item item = std::exchange(items[place], items[sooner]);
      items[sooner] = item;
      sooner += static_cast<std::size_t>(comes_sooner(item, pivot));
    }
    std::swap(items[sooner], items[size - 1]);
    if (std::min(sooner, size - sooner) <= size / 16) {
      sooner = size / 2;
      std::nth_element(items, items + sooner, items + size, comes_sooner);
    }
    return soonest_.begin() + static_cast<std::ptrdiff_t>(sooner);
  }

  [[gnu::noinline]] void set_aside_the_later() {
    while (soonest_.size() > MostInHeap) {
      const auto middle = halve();
      later_.push_back({*middle, {middle, soonest_.end()}});
      soonest_.erase(middle, soonest_.end());
    }
    std::make_heap(soonest_.begin(), soonest_.end(), comes_later_);
  }

  std::vector<Item>& soonest_;
  std::vector<Bucket> later_;  // The latest first.
  ComesLater comes_later_;
};

}  // namespace flowtime
