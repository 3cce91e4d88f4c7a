// The values of OSM tags: conditions, opening hours, and numbers with units.
#include "osm/conditions.hpp"

#include "osm/hours.hpp"
#include "osm/values.hpp"
#include "tests/fuzz/fuzz.hpp"

using namespace rahyab;

namespace {

void check_spans(const std::vector<network::WeekSpan>& spans) {
    for (const network::WeekSpan& span : spans) {
        expect(span.from < span.to && span.to <= network::kinds_of_day * network::day_minutes,
               "a span of hours lies within the week");
    }
}

}  // namespace

void try_input(std::string_view bytes) {
    for (const osm::ConditionalValue& part : osm::parse_conditional(bytes)) {
        check_spans(part.when.hours);
        for (const network::SizeRange& range : part.when.sizes) {
            expect(network::is_size(range.measure) && range.least >= 0 && range.most >= -1,
                   "a condition on a size holds numbers");
        }
    }
    if (const auto week = osm::parse_hours(bytes)) {
        expect((week->surely & ~week->possibly).none(), "what is sure is possible");
        check_spans(osm::spans_of(*week));
    }
    for (const auto parse : {osm::parse_kmh, osm::parse_tonnes, osm::parse_metres}) {
        expect(parse(bytes).value_or(0) >= 0, "a limit is a number and not negative");
    }
}
