#include "plugin/cli/search_flags.hpp"

#include <cmath>

#include "geodata/base/language.hpp"
#include "plugin/app/base/console.hpp"
#include "routing/base/error.hpp"

namespace rahyab::cli {

void SearchFlags::add_to(std::vector<Option>& options) {
    options.insert(options.end(),
                   {
                       {"--time-limit", &time_limit, tr("Seconds to search for")},
                       {"--iterations", &iterations,
                        tr("Steps for each thread to make; without a time limit, a seed then gives "
                           "the same plan every time")},
                       {"--seed", &seed, tr("Seed of the random numbers (default 1)")},
                       {"--threads", &threads, tr("Threads to use (default: one for each core)")},
                       {"--method", &method, tr("How to search"), false, methods::method_names()},
                       {"--method-option", &method_options,
                        tr("A parameter of the method, as KEY=VALUE; may be repeated")},
                   });
}

search::Options SearchFlags::search_options() const {
    constexpr double longest_limit = 1e7;
    constexpr double most_iterations = 1e15;
    constexpr int most_threads = 256;
    if (time_limit && (*time_limit <= 0 || *time_limit > longest_limit)) {
        throw InputError(tr("--time-limit: give a number of seconds above 0 and up to 10,000,000"));
    }
    if (iterations && (*iterations < 0 || *iterations > most_iterations ||
                       *iterations != std::floor(*iterations))) {
        throw InputError(tr("--iterations: give a whole number, 0 or more"));
    }
    if (threads < 0 || threads > most_threads) {
        throw InputError(tr("--threads: give a number from 1 to 256, or 0 for every core"));
    }
    search::Options options;
    options.seconds = time_limit;
    if (iterations) options.iterations = static_cast<std::int64_t>(*iterations);
    options.seed = static_cast<std::uint64_t>(seed);
    options.threads = threads;
    options.stop = &catch_interrupts();
    return options;
}

}  // namespace rahyab::cli
