// A priority queue that stays in the processor's cache, after the quickheap (Navarro and Paredes, 2010).
//
// On an overloaded log the queue holds most of the jobs, and a binary heap of a million then misses the cache
// at every level. Here only the items that come soonest are in a heap. The others wait in unsorted buckets,
// each of which is halved when its turn comes. O(log n) for each item, amortised.
#pragma once

#include <algorithm>
#include <vector>

namespace flowtime {

/// ComesLater(a, b) is a strict order.
template <class Item, class ComesLater, std::size_t MostInHeap = 2048>
class Heap {
 public:
  /// `storage` lets a caller with many small queues allocate once. It is emptied.
  Heap(std::vector<Item>& storage, ComesLater comes_later) : soonest_(storage), comes_later_(comes_later) {
    soonest_.clear();
  }

  [[nodiscard]] bool empty() const { return soonest_.empty(); }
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
    std::pop_heap(soonest_.begin(), soonest_.end(), comes_later_);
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

  [[gnu::noinline]] void set_aside_the_later() {
    const auto comes_sooner = [&](const Item& one, const Item& other) { return comes_later_(other, one); };
    while (soonest_.size() > MostInHeap) {
      const auto middle = soonest_.begin() + std::ssize(soonest_) / 2;
      std::nth_element(soonest_.begin(), middle, soonest_.end(), comes_sooner);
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
