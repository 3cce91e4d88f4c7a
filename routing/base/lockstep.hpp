// Threads that do short turns of work together.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <future>
#include <vector>

namespace rahyab {

/// Its threads stay awake between turns, since starting or waking one can take as long as a turn.
class Lockstep {
public:
    /// `job` gets its thread's number. Number 0 is the caller's own thread.
    Lockstep(int threads, std::function<void(int)> job);
    Lockstep(const Lockstep&) = delete;
    Lockstep& operator=(const Lockstep&) = delete;
    ~Lockstep() { is_over_ = true; }

    /// Runs the job once on every thread, and rethrows what any of them throws.
    void turn();

private:
    void follow(int number);

    std::function<void(int)> job_;
    int threads_;
    std::atomic<std::int64_t> turns_ = 0;
    std::atomic<int> busy_ = 0;
    std::atomic<bool> is_over_ = false;
    std::vector<std::future<void>> others_;  ///< Last, so that they end before the rest goes.
};

}  // namespace rahyab
