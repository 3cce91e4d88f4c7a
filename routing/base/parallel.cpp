#include "routing/base/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>
#include <vector>

namespace rahyab {

int thread_count(int wanted) {
    return wanted > 0 ? wanted : std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

void parallel_for(std::size_t count, int threads,
                  const std::function<void(std::size_t, int)>& job) {
    std::atomic<std::size_t> next{0};
    const auto work = [&](int worker) {
        try {
            for (std::size_t index = next++; index < count; index = next++) job(index, worker);
        } catch (...) {
            next = count;
            throw;
        }
    };
    const int workers = static_cast<int>(std::min<std::size_t>(thread_count(threads), count));
    std::vector<std::future<void>> others;
    for (int worker = 1; worker < workers; ++worker) {
        others.push_back(std::async(std::launch::async, work, worker));
    }
    work(0);
    for (std::future<void>& other : others) other.get();
}

}  // namespace rahyab
