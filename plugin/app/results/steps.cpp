#include "plugin/app/results/steps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "geodata/base/words.hpp"
#include "geodata/output/shown.hpp"

namespace rahyab::results {
namespace {

using network::Direction;
using network::Manoeuvre;

/// A driver cannot tell a shorter way from none.
constexpr double slack_metres = 20;

bool is_street_work(const Visit& visit) {
    return visit.work != nullptr && visit.work->kind == scenario::WorkKind::street;
}

bool has_work(const Step& step) {
    return step.visit_count > 0 || !step.served.empty();
}

void add_served(Step& step, double from, double to) {
    if (!step.served.empty() && from - step.served.back().second < 1) {
        step.served.back().second = to;
    } else if (to - from >= 1) {
        step.served.emplace_back(from, to);
    }
}

/// Lays every direction of every leg end to end, each with the work that follows it.
class StepLister {
public:
    StepLister(TracedRoute& route, network::DrivingSide traffic)
        : kerb_(traffic == network::DrivingSide::left ? Hand::left : Hand::right), route_(route) {}

    void add_visit(Visit& visit, const VisitTraces& traces) {
        visit.approach = follow(traces.approach, visit, false);
        if (visit.work == nullptr) {
            visit.service = {last_point(), last_point()};
            route_.steps.push_back({std::nullopt, last_point(), visit.trip, visit.seq, 1});
            stands_at_site_ = visit.action != std::string_view("break");
            return;
        }
        const bool starts_in_service = !traces.service.directions.empty();
        const std::size_t home = starts_in_service ? route_.steps.size() : on_the_road(visit);
        visit.service = follow(traces.service, visit, true);
        Step& step = route_.steps[home];
        if (step.visit_count++ == 0) step.first_visit = visit.seq;
        visit.hand = hand_of(visit);
        visit.street = step.direction->street;
    }

private:
    /// The step that is being driven. Work right at a site, or after a break, needs a new one.
    std::size_t on_the_road(const Visit& visit) {
        if (!route_.steps.back().direction) {
            const Direction onward{.manoeuvre = Manoeuvre::straight,
                                   .street = street_,
                                   .bearing = heading().value_or(0)};
            route_.steps.push_back({onward, last_point(), visit.trip});
        }
        return route_.steps.size() - 1;
    }

    Stretch follow(const network::Trace& trace, const Visit& visit, bool serving) {
        std::vector<network::Coordinate>& line = route_.points;
        int first = last_point();
        std::size_t next = 0;
        for (std::size_t index = 0; index < trace.points.size(); ++index) {
            // Rounded as it will be written, so that no step of the written line has no length.
            const network::Coordinate at = network::to_coordinate(trace.points[index].at);
            if (line.empty() || line.back() != at) line.push_back(at);
            if (index == 0) first = last_point();
            for (; next < trace.directions.size() && trace.directions[next].point == index;
                 ++next) {
                add_direction(trace.directions[next], visit.trip, serving);
            }
        }
        return {first, last_point(), !trace.points.empty()};
    }

    void add_direction(Direction direction, int trip, bool serving) {
        if (std::exchange(stands_at_site_, false)) {
            if (direction.exit == 0) direction.manoeuvre = Manoeuvre::start;
        } else if (direction.manoeuvre == Manoeuvre::start) {
            direction.manoeuvre = Manoeuvre::straight;
        }
        street_ = direction.street;
        Step& step = route_.steps.emplace_back(Step{direction, last_point(), trip});
        if (serving) add_served(step, 0, direction.metres);
    }

    Hand hand_of(const Visit& visit) const {
        if (is_street_work(visit)) return visit.work->rules.each_side ? kerb_ : Hand::none;
        const std::optional<double> ahead = heading();
        if (!ahead || visit.label->snap_metres < 2) return Hand::none;
        const double degrees =
            network::turn_angle(*ahead, network::bearing(route_.points.back().degrees(), visit.at));
        if (std::abs(degrees) < 30 || std::abs(degrees) > 150) return Hand::none;
        return degrees < 0 ? Hand::left : Hand::right;
    }

    std::optional<double> heading() const {
        const std::vector<network::Coordinate>& line = route_.points;
        if (line.size() < 2) return std::nullopt;
        return network::bearing(line[line.size() - 2].degrees(), line.back().degrees());
    }

    int last_point() const { return std::max(static_cast<int>(route_.points.size()), 1) - 1; }

    Hand kerb_;
    TracedRoute& route_;
    std::string street_;
    bool stands_at_site_ = true;
};

void absorb(Step& step, const Step& next) {
    const double before = step.direction->metres;
    for (const auto& [from, to] : next.served) add_served(step, before + from, before + to);
    if (step.visit_count == 0) step.first_visit = next.first_visit;
    step.visit_count += next.visit_count;
    step.direction->metres += next.direction->metres;
}

/// Drops the steps where the driver only goes on, unless they name the street of some work.
std::vector<Step> told_steps(const std::vector<Step>& all) {
    std::vector<Step> told;
    for (Step step : all) {
        if (told.empty() || !told.back().direction || !step.direction) {
            told.push_back(step);
            continue;
        }
        Step& last = told.back();
        const bool barely_starts = last.direction->manoeuvre == Manoeuvre::start &&
                                   last.direction->metres < slack_metres && !has_work(last) &&
                                   step.direction->exit == 0;
        const bool is_one_street = last.direction->street == step.direction->street;
        if (barely_starts) {
            step.direction->manoeuvre = Manoeuvre::start;
            last = step;
        } else if (step.direction->is_obvious && (is_one_street || !has_work(step))) {
            absorb(last, step);
        } else {
            if (step.direction->is_obvious) step.direction->manoeuvre = Manoeuvre::straight;
            told.push_back(step);
        }
    }
    return told;
}

std::string rough_distance(double metres) {
    return distance_text(10 * std::max(1.0, std::round(metres / 10)));
}

std::string served_text(const Step& step) {
    if (step.served.size() > 2) return tr("serve the parts that the map marks");
    Names parts;
    for (const auto& [from, to] : step.served) {
        const bool from_start = from < slack_metres;
        const bool to_end = to > step.direction->metres - slack_metres;
        const std::string length = rough_distance(to - from);
        if (from_start) {
            parts.push_back(to_end ? tr("all along") : tr("the first {}", length));
        } else {
            parts.push_back(to_end ? tr("the last {}", length)
                                   : tr("{} after {}", length, rough_distance(from)));
        }
    }
    return tr("serve {}", list_all(parts));
}

std::string stops_text(std::size_t count, const scenario::Scenario& scenario) {
    const bool are_bins = scenario.flow == model::Flow::collection && !scenario.students;
    return are_bins ? counted(count, "{} bin", "{} bins") : counted(count, "{} stop", "{} stops");
}

}  // namespace

void lay_out(TracedRoute& route, const std::vector<VisitTraces>& traces,
             network::DrivingSide traffic) {
    StepLister lister(route, traffic);
    for (Visit& visit : route.visits) lister.add_visit(visit, traces[visit.seq]);
    if (route.points.empty())
        route.points.push_back(network::to_coordinate(route.visits.front().at));
    route.steps = told_steps(route.steps);
    route.points.shrink_to_fit();
    route.steps.shrink_to_fit();
}

std::string hand_text(Hand hand) {
    if (hand == Hand::none) return {};
    return hand == Hand::left ? tr("on the left") : tr("on the right");
}

std::string work_text(const Step& step, const TracedRoute& route,
                      const scenario::Scenario& scenario) {
    if (!step.direction) return {};
    const auto beside = [](const std::string& work, Hand hand) {
        return hand == Hand::none ? work : work + ' ' + hand_text(hand);
    };
    std::array<std::size_t, 3> stops{};
    std::optional<Hand> street_hand;
    for (int seq = step.first_visit; seq < step.first_visit + step.visit_count; ++seq) {
        const Hand hand = route.visits[seq].hand;
        if (is_street_work(route.visits[seq])) {
            street_hand = street_hand.value_or(hand) == hand ? hand : Hand::none;
        } else {
            ++stops[static_cast<std::size_t>(hand)];
        }
    }
    Names parts;
    if (!step.served.empty()) {
        parts.push_back(beside(served_text(step), street_hand.value_or(Hand::none)));
    }
    bool has_named_stops = false;
    for (const Hand hand : {Hand::right, Hand::left, Hand::none}) {
        const std::size_t count = stops[static_cast<std::size_t>(hand)];
        if (count == 0) continue;
        if (!std::exchange(has_named_stops, true)) {
            parts.push_back(beside(stops_text(count, scenario), hand));
        } else {
            parts.push_back(hand == Hand::none ? tr("{} more", count)
                                               : beside(local_digits(std::to_string(count)), hand));
        }
    }
    return list_all(parts);
}

std::string timing_text(const Visit& visit) {
    if (visit.task == nullptr) return {};
    Names parts;
    const scenario::Work& work = *visit.work;
    if (work.visits > 1 && !is_street_work(visit)) {
        parts.push_back(tr("visit {} of {}", work.visit, work.visits));
    }
    const auto clock = [](double time) { return output::shown(time, output::Unit::clock); };
    for (const auto& [open, close] : visit.task->window.windows()) {
        if (open > 0 && close < model::never) {
            parts.push_back(tr("between {} and {}", clock(open), clock(close)));
        } else if (open > 0 || close < model::never) {
            parts.push_back(open > 0 ? tr("not before {}", clock(open))
                                     : tr("by {}", clock(close)));
        }
    }
    const model::CallResult& result = *visit.result;
    if (result.start - result.arrive - result.setup_seconds >= seconds_per_minute) {
        parts.push_back(tr("wait until {}", clock(result.start)));
    }
    return list_all(parts);
}

std::string day_text(const scenario::Scenario& scenario) {
    if (scenario.date) return date_text(*scenario.date);
    if (scenario.calendar && scenario.calendar->span == scenario::Span::week) return tr("The week");
    return scenario.calendar ? weekday_text(scenario.calendar->day) : "";
}

std::string dimension_text(const std::string& dimension) {
    constexpr std::array usual{for_tr("kg"), for_tr("m3"), for_tr("litres"), for_tr("seats")};
    return std::ranges::count(usual, dimension) > 0 ? tr(dimension) : dimension;
}

}  // namespace rahyab::results
