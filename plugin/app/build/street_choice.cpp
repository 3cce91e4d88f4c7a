#include "plugin/app/build/street_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "geodata/base/language.hpp"
#include "geodata/spatial/zones.hpp"
#include "plugin/app/build/tasks.hpp"
#include "plugin/app/scenario/sections/streets.hpp"
#include "plugin/app/scenario/sections/work_rules.hpp"
#include "routing/base/error.hpp"
#include "routing/network/matching/line_matching.hpp"

namespace rahyab::build {
namespace {

using network::RoadClass;
using scenario::GivenAmounts;
using scenario::StreetsSpec;
using scenario::Work;

std::vector<RoadClass> chosen_classes(const StreetsSpec& spec) {
    if (spec.classes.empty()) {
        return {RoadClass::residential, RoadClass::living_street, RoadClass::unclassified,
                RoadClass::tertiary, RoadClass::secondary};
    }
    std::vector<RoadClass> classes;
    for (const std::string& name : spec.classes) {
        const std::optional<RoadClass> road_class = network::road_class_named(name);
        if (!road_class) {
            const Names known(network::road_class_names.begin(), network::road_class_names.end());
            throw InputError(tr("{}: unknown road class '{}'; the nearest known one is '{}'",
                                spec.place, name, nearest_word(name, known)));
        }
        classes.push_back(*road_class);
    }
    return classes;
}

void add_amounts(const GivenAmounts& amounts, double factor, model::FuzzyLoad& load) {
    for (std::size_t dimension = 0; dimension < load.size(); ++dimension) {
        if (amounts[dimension]) load[dimension] = load[dimension] + *amounts[dimension] * factor;
    }
}

void add_to_both_sides(const GivenAmounts& amounts, double factor, ChosenStreet& street) {
    for (model::FuzzyLoad& side : street.demand) add_amounts(amounts, factor / 2, side);
}

/// Picks the streets of one section.
class Chooser {
public:
    Chooser(const StreetsSpec& spec, const scenario::TableContext& context,
            const network::Blocks& blocks, const travel::StreetRoads& roads,
            std::vector<Work>& left_out)
        : spec_(spec), context_(context), blocks_(blocks), roads_(roads), left_out_(left_out) {}

    std::vector<ChosenStreet> choose(std::set<std::string>& line_ids) {
        has_amounts_.resize(dimensions().size());
        note_amounts(spec_.per_km);
        if (spec_.lines) {
            choose_by_lines(line_ids);
        } else {
            choose_from_map();
        }
        if (spec_.households && !streets_.empty()) gather_households();
        check_amounts();
        return std::move(streets_);
    }

private:
    const Names& dimensions() const { return context_.scenario.dimensions; }

    bool is_in_area(LonLat point) const { return !area_ || area_->at(point); }

    ChosenStreet empty_street(scenario::Label label, network::BlockPart part) const {
        const model::FuzzyLoad nothing(dimensions().size());
        const Work work{
            .label = std::move(label), .kind = scenario::WorkKind::street, .rules = spec_.rules};
        return {work, part, {nothing, nothing}, &spec_};
    }

    void choose_from_map() {
        if (spec_.area) {
            tables::ReadOptions options = spec_.area->options;
            options.map = context_.map;
            area_.emplace(std::vector(1, tables::read_polygons(spec_.area->file, options)));
        }
        const std::vector<RoadClass> classes = chosen_classes(spec_);
        const std::set<std::int64_t> ways(spec_.ways.begin(), spec_.ways.end());
        std::set<std::int64_t> missing = ways;
        for (int block = 0; block < blocks_.size(); ++block) {
            const network::Way& way = blocks_.way(block);
            missing.erase(way.osm_id);
            const bool is_picked = ways.empty() ? std::ranges::count(classes, way.road_class) > 0
                                                : ways.contains(way.osm_id);
            const network::BlockPart whole{block, 0, blocks_[block].metres};
            if (!is_picked || whole.metres() <= spec_.least_metres) continue;
            if (!is_in_area(blocks_.middle(whole))) continue;
            const std::string id = fmt::format("w{}-{}", way.osm_id, blocks_[block].number);
            streets_.push_back(empty_street({id, way.name}, whole));
            add_to_both_sides(spec_.per_km, whole.metres() / 1000, streets_.back());
        }
        refuse_missing_ways(missing);
        if (streets_.empty()) {
            throw InputError(
                spec_.area
                    ? tr("{}: no street of the chosen kinds lies in the area; is it on this map?",
                         spec_.place)
                    : tr("{}: no street of the chosen kinds lies in the map", spec_.place));
        }
    }

    void refuse_missing_ways(const std::set<std::int64_t>& missing) const {
        if (missing.empty()) return;
        Names ids;
        for (const std::int64_t id : missing) ids.push_back(std::to_string(id));
        throw InputError(tr("{}: the map has no street with these OSM way ids: {}", spec_.place,
                            list_words(ids)));
    }

    /// Roads count even when closed, so that a line along one is reported and not moved next door.
    bool is_street(int block) const {
        if (blocks_.way(block).road_class < RoadClass::pedestrian) return true;
        const network::Directed forward = network::directed(blocks_[block].first_segment, false);
        // Streets for idle kinds are still chosen, so that they are listed as unserved.
        std::vector<int> types = allowed_types(spec_.rules, context_.scenario);
        if (types.empty()) types = allowed_types({}, context_.scenario);
        return std::ranges::any_of(types, [&](int type) {
            return roads_.graph(type).is_open(forward) ||
                   roads_.graph(type).is_open(network::reversed(forward));
        });
    }

    void choose_by_lines(std::set<std::string>& ids) {
        scenario::WorkTable table(*spec_.lines, scenario::line_columns(context_.scenario), context_,
                                  scenario::word_checks(context_.scenario));
        scenario::refuse_too_many_tasks(table.table().rows.size(), table.table().source);
        const network::LineMatcher matcher(
            blocks_, roads_.index(), [&](int block) { return is_street(block); },
            spec_.match_metres);
        for (const tables::Row& row : table.table().rows) {
            ChosenStreet pattern = empty_street(table.label(row, ids), {});
            scenario::read_keys(scenario::Cells(table, row),
                                scenario::street_keys(pattern.work.rules, context_.scenario));
            const GivenAmounts amounts = line_amounts(table, row);
            const std::vector<Line>& lines = table.reader().lines(row);
            if (!lines.empty()) add_line(lines, matcher.match(lines), pattern, amounts);
        }
        for (Work& line : table.unplaced_work(ids)) {
            line.kind = scenario::WorkKind::street;
            left_out_.push_back(std::move(line));
        }
        table.reader().finish();
    }

    GivenAmounts line_amounts(scenario::WorkTable& table, const tables::Row& row) {
        GivenAmounts amounts = table.amounts(row, GivenAmounts(dimensions().size()));
        note_amounts(amounts);
        for (std::size_t index = 0; index < amounts.size(); ++index) {
            const tables::Column column = table.column(dimensions()[index]);
            const bool has_other_source = spec_.per_km[index] || spec_.households;
            if (column && !amounts[index] && !has_other_source) table.reader().filled(row, column);
        }
        return amounts;
    }

    void add_line(const std::vector<Line>& lines, const network::LineMatch& match,
                  const ChosenStreet& pattern, const GivenAmounts& amounts) {
        // Corners and overshoots miss a little of every line; their amounts stay with the rest.
        const double tolerated = std::max(2 * spec_.match_metres, 0.1 * match.line_metres);
        const bool is_whole = !match.parts.empty() && match.missed_metres <= tolerated;
        if (!is_whole) report_missed_line(lines.front(), match, pattern.work);

        GivenAmounts per_km = spec_.per_km;
        for (std::size_t index = 0; index < per_km.size(); ++index) {
            if (amounts[index]) per_km[index].reset();
        }
        double matched_metres = 0;
        for (const network::BlockPart& part : match.parts) matched_metres += part.metres();
        const double shared_over = matched_metres + (is_whole ? 0 : match.missed_metres);
        for (const network::BlockPart& part : match.parts) {
            if (part.metres() <= 0) continue;
            ChosenStreet& street = streets_.emplace_back(pattern);
            street.part = part;
            std::string& name = street.work.label.name;
            if (name.empty()) name = blocks_.way(part.block).name;
            add_to_both_sides(amounts, part.metres() / shared_over, street);
            add_to_both_sides(per_km, part.metres() / 1000, street);
        }
    }

    void report_missed_line(const Line& line, const network::LineMatch& match, Work work) {
        if (days_gathered(work.rules, context_.scenario) == 0) return;
        work.line = line;
        work.label.at = line[line.size() / 2];
        work.rules.skip_cost = spec_.skip_cost_per_km * match.missed_metres / 1000;
        work.reason = {
            "no_street_matched",
            tr("No street runs within {} m (match_m) of {} of this {} line", spec_.match_metres,
               distance_text(match.missed_metres), distance_text(match.line_metres))};
        left_out_.push_back(std::move(work));
    }

    void gather_households() {
        for (ChosenStreet& street : streets_) streets_on_[street.part.block].push_back(&street);
        scenario::WorkTable table(*spec_.households, scenario::household_columns(context_.scenario),
                                  context_);
        std::size_t outside = 0;
        for (const tables::Row& row : table.table().rows) {
            const std::string id = table.reader().id(row);
            const LonLat at = table.reader().point(row);
            const GivenAmounts amounts = table.amounts(row, spec_.per_household);
            note_amounts(amounts);
            for (std::size_t index = 0; index < amounts.size(); ++index) {
                const tables::Column column = table.column(dimensions()[index]);
                if (column && !amounts[index]) table.reader().filled(row, column);
            }
            if (is_in_area(at)) {
                add_household(id, at, amounts);
            } else {
                ++outside;
            }
        }
        std::set<std::string> ids;
        for (Work& home : table.unplaced_work(ids)) left_out_.push_back(std::move(home));
        table.reader().finish();
        if (outside == 0) return;
        context_.warnings.add(tr("{}: left out {} outside the area", table.table().source,
                                 counted(outside, "{} household", "{} households")));
    }

    void add_household(const std::string& id, LonLat at, const GivenAmounts& amounts) {
        const network::Projection nearest = *roads_.index().nearest(
            at, [&](int segment) { return streets_on_.contains(blocks_.block_of(segment)); });
        if (nearest.metres_away > context_.scenario.max_snap_metres) {
            left_out_.push_back(
                {.label = {.id = id, .at = at, .snap_metres = nearest.metres_away},
                 .reason = {"too_far", tr("A household {} from the nearest served street",
                                          distance_text(nearest.metres_away))}});
            return;
        }
        const double offset = blocks_.offset_of(nearest);
        const auto metres_along = [&](const ChosenStreet* street) {
            return std::max(street->part.from - offset, offset - street->part.to);
        };
        ChosenStreet& street =
            *std::ranges::min(streets_on_.at(blocks_.block_of(nearest.segment)), {}, metres_along);
        const bool keeps_left = roads_.network().driving_side == network::DrivingSide::left;
        add_amounts(amounts, 1, street.demand[nearest.on_left == keeps_left ? 0 : 1]);
    }

    void note_amounts(const GivenAmounts& amounts) {
        for (std::size_t index = 0; index < amounts.size(); ++index) {
            if (amounts[index]) has_amounts_[index] = true;
        }
    }

    void check_amounts() const {
        Names missing;
        for (std::size_t index = 0; index < has_amounts_.size(); ++index) {
            if (!has_amounts_[index]) missing.push_back(dimensions()[index]);
        }
        if (missing.empty() || streets_.empty()) return;
        const std::string text =
            tr("{}: no column, per_km or per_household says how much {} the streets hold",
               spec_.place, list_words(missing));
        if (missing.size() == dimensions().size()) throw InputError(text);
        context_.warnings.add(tr("{}; it counts as 0", text));
    }

    const StreetsSpec& spec_;
    const scenario::TableContext& context_;
    const network::Blocks& blocks_;
    const travel::StreetRoads& roads_;
    std::vector<Work>& left_out_;
    std::optional<spatial::Zones> area_;
    std::vector<ChosenStreet> streets_;
    std::unordered_map<int, std::vector<ChosenStreet*>> streets_on_;  ///< By block.
    std::vector<bool> has_amounts_;                                   ///< By dimension.
};

/// Drops what `later` covers for the most part.
void yield_to(const std::vector<ChosenStreet>& later, std::vector<ChosenStreet>& earlier) {
    std::unordered_map<int, std::vector<network::BlockPart>> claimed;
    for (const ChosenStreet& street : later) claimed[street.part.block].push_back(street.part);
    std::erase_if(earlier, [&](const ChosenStreet& street) {
        double overlap = 0;
        for (const network::BlockPart& part : claimed[street.part.block]) {
            overlap += std::max(
                0.0, std::min(part.to, street.part.to) - std::max(part.from, street.part.from));
        }
        return overlap > street.part.metres() / 2;
    });
}

}  // namespace

std::vector<ChosenStreet> choose_streets(const scenario::TableContext& context,
                                         const network::Blocks& blocks,
                                         const travel::StreetRoads& roads,
                                         std::vector<Work>& left_out) {
    std::vector<ChosenStreet> streets;
    std::set<std::string> line_ids;
    for (const StreetsSpec& spec : context.scenario.streets) {
        const std::vector<ChosenStreet> chosen =
            Chooser(spec, context, blocks, roads, left_out).choose(line_ids);
        yield_to(chosen, streets);
        streets.insert(streets.end(), chosen.begin(), chosen.end());
        scenario::refuse_too_many_tasks(streets.size(), spec.place);
    }
    return streets;
}

}  // namespace rahyab::build
