// Tabu search for school buses, on the open stops and their order.
#include <algorithm>
#include <numeric>

#include "routing/methods/published/published.hpp"
#include "routing/school/choices.hpp"
#include "routing/school/gate.hpp"
#include "routing/school/seats/catchments.hpp"

namespace rahyab::methods {
namespace {

using model::never;

struct BusLine {
    int type = 0;
    std::vector<int> stops;
};

/// All stops, and a separator after each bus's own; the stops after the last one are closed.
/// Separators are numbered on from the stops.
struct Arrangement {
    std::vector<int> genes;
    double cost = never;
    int left_out = 0;
};

class LineDecoder {
public:
    LineDecoder(const model::SchoolProblem& problem, int threads)
        : routes(problem, threads),
          problem_(problem),
          stop_count_(static_cast<int>(problem.buses.tasks.size())),
          nearest_first_(problem.students.size()) {
        loss_ = school::loss_per_student_left_out(school::Catchments(problem),
                                                  school::StopChoices(routes).price_of_single_runs);
        for (const int type : routes.fleet()) lines.push_back({type, {}});
        std::iota(nearest_first_.begin(), nearest_first_.end(), 0);
        std::ranges::stable_sort(nearest_first_, {}, [&](std::size_t student) {
            return problem.students[student].metres_to_school;
        });
    }

    /// Sets `lines` and `stops` too.
    void price(Arrangement& arrangement) {
        bus_of_.assign(stop_count_, -1);
        arrangement.cost = 0;
        auto gene = arrangement.genes.begin();
        for (int bus = 0; bus < std::ssize(lines); ++bus, ++gene) {
            BusLine& line = lines[bus];
            line.stops.clear();
            for (; *gene < stop_count_; ++gene) line.stops.push_back(*gene);
            while (routes.price(line.type, line.stops) == never) line.stops.pop_back();
            for (const int stop : line.stops) bus_of_[stop] = bus;
            arrangement.cost += routes.price(line.type, line.stops);
        }
        arrangement.cost += seat_students();
        arrangement.left_out = 0;
        for (std::size_t student = 0; student < stops.size(); ++student) {
            if (stops[student] == model::no_stop && !problem_.students[student].may_walk)
                ++arrangement.left_out;
        }
    }

    const school::BusRoutes routes;
    std::vector<BusLine> lines;
    std::vector<int> stops;

private:
    /// Everybody walks to the nearest open stop. The repair then takes students off each overfull
    /// bus, to the nearest stop with a free seat or out of the plan.
    double seat_students() {
        free_seats_.clear();
        for (const BusLine& line : lines) free_seats_.push_back(routes.seats(line.type));
        stops.assign(problem_.students.size(), model::no_stop);
        costs_.resize(stops.size());
        for (std::size_t student = 0; student < stops.size(); ++student) {
            if (!seat(student, false)) costs_[student] = cost_without_seat(student);
        }
        for (const bool may_drop : {false, true}) {
            for (const std::size_t student : nearest_first_) {
                const int stop = stops[student];
                if (stop == model::no_stop || free_seats_[bus_of_[stop]] >= 0) continue;
                if (!seat(student, true)) {
                    if (!may_drop) continue;
                    stops[student] = model::no_stop;
                    costs_[student] = cost_without_seat(student);
                }
                ++free_seats_[bus_of_[stop]];
            }
        }
        return std::accumulate(costs_.begin(), costs_.end(), 0.0);
    }

    double cost_without_seat(std::size_t index) const {
        const model::Student& student = problem_.students[index];
        return student.may_walk ? student.metres_to_school * problem_.cost_per_metre_walked : loss_;
    }

    bool seat(std::size_t student, bool needs_free_seat) {
        for (const auto& [stop, metres] : problem_.students[student].walks) {
            if (bus_of_[stop] < 0 || (needs_free_seat && free_seats_[bus_of_[stop]] <= 0)) continue;
            if (!problem_.students[student].may_ride(lines[bus_of_[stop]].type)) continue;
            --free_seats_[bus_of_[stop]];
            stops[student] = stop;
            costs_[student] = metres * problem_.cost_per_metre_walked;
            return true;
        }
        return false;
    }

    const model::SchoolProblem& problem_;
    int stop_count_;
    std::vector<std::size_t> nearest_first_;
    double loss_ = 0;
    std::vector<int> bus_of_;
    std::vector<int> free_seats_;
    std::vector<double> costs_;
};

/// A move is known by the two genes at its ends.
using Move = std::pair<int, int>;

Move disturb(std::vector<int>& genes, Random& random) {
    const int one = random.below(genes.size());
    const int other = (one + 1 + random.below(genes.size() - 1)) % static_cast<int>(genes.size());
    if (random.chance(0.5)) {
        std::swap(genes[one], genes[other]);
    } else {
        std::reverse(genes.begin() + std::min(one, other),
                     genes.begin() + std::max(one, other) + 1);
    }
    return std::minmax(genes[one], genes[other]);
}

}  // namespace

model::SchoolPlan run_tabu(const Method& method, const model::SchoolProblem& problem,
                           const search::Options& options) {
    Limits limits(options);
    Random random(options.seed);
    LineDecoder decoder(problem, options.threads);
    if (decoder.lines.empty()) return school::finish_plan(decoder.routes, {}, options.threads);
    const auto sites = static_cast<double>(problem.buses.tasks.size() + 1);
    const double rounds = method.parameters.at("rounds_per_site") * sites;
    const double neighbours = method.parameters.at("neighbour_share") * sites * (sites - 1) / 2;
    const auto tenure = std::lround(method.parameters.at("tenure_per_site") * sites);

    Arrangement current;
    current.genes.resize(problem.buses.tasks.size() + decoder.lines.size());
    std::iota(current.genes.begin(), current.genes.end(), 0);
    random.shuffle(current.genes);
    decoder.price(current);
    Arrangement best = current;
    std::vector<Move> tabu;
    for (int round = 0; round < rounds && limits.next_round(best.cost, best.left_out); ++round) {
        Arrangement chosen;
        Move chosen_move;
        for (int tried = 0; tried < neighbours && !limits.are_reached(); ++tried) {
            Arrangement trial{current.genes};
            const Move move = disturb(trial.genes, random);
            decoder.price(trial);
            const bool is_allowed = trial.cost < best.cost || std::ranges::count(tabu, move) == 0;
            if (!is_allowed || trial.cost >= chosen.cost) continue;
            chosen = std::move(trial);
            chosen_move = move;
        }
        if (chosen.cost == never) continue;
        current = std::move(chosen);
        tabu.push_back(chosen_move);
        if (std::ssize(tabu) > tenure) tabu.erase(tabu.begin());
        if (current.cost < best.cost) best = current;
    }

    decoder.price(best);
    std::vector<school::BusDay> days;
    days.reserve(decoder.lines.size());
    for (const BusLine& line : decoder.lines) days.push_back({line.type, {{0, line.stops}}});
    return school::pass_gate(decoder.routes, std::move(days), decoder.stops, options.threads);
}

}  // namespace rahyab::methods
