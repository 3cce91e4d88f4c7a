#include "routing/base/lockstep.hpp"

#include <thread>
#include <utility>

namespace rahyab {

Lockstep::Lockstep(int threads, std::function<void(int)> job)
    : job_(std::move(job)), threads_(threads) {}

void Lockstep::turn() {
    busy_ = threads_ - 1;
    ++turns_;
    for (int number = static_cast<int>(others_.size()) + 1; number < threads_; ++number)
        others_.push_back(std::async(std::launch::async, &Lockstep::follow, this, number));
    job_(0);
    while (busy_ > 0 && !is_over_) std::this_thread::yield();
    if (!is_over_) return;
    for (std::future<void>& other : others_) other.get();
}

void Lockstep::follow(int number) {
    try {
        for (std::int64_t done = 0;; ++done) {
            while (turns_ == done && !is_over_) std::this_thread::yield();
            if (is_over_) return;
            job_(number);
            --busy_;
        }
    } catch (...) {
        is_over_ = true;
        throw;
    }
}

}  // namespace rahyab
