#include "plugin/app/scenario/keys.hpp"

namespace rahyab::app {

Names operator+(Names first, const Names& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Names source_keys() {
    return {"file", "layer", "crs", "encoding", "columns"};
}

Source read_source(const Section& section, const Names& columns, std::string_view file_key) {
    section.require(file_key);
    Source source{*section.file(file_key)};
    source.options.layer = section.text("layer").value_or("");
    source.options.crs = section.text("crs").value_or("");
    source.options.encoding = section.text("encoding").value_or("");
    if (columns.empty()) section.forbid("columns", "has no use for this file");
    if (const std::optional<Section> renamed = section.section("columns")) {
        renamed->allow_only(columns + Names{"lon", "lat"});
        for (const std::string& name : renamed->keys()) {
            source.options.columns.emplace_back(name, *renamed->text(name));
        }
    }
    return source;
}

model::Window read_window(const Section& section, const WorkingDay& day) {
    const auto window = day.window(section.clock("open"), section.clock("close"));
    if (!window) section.fail("close", "it closes before it opens, and no shift passes midnight");
    return *window;
}

std::optional<double> read_minutes(const Section& section, std::string_view key) {
    const std::optional<double> minutes = section.number(key, {0, 48 * 60});
    if (!minutes) return std::nullopt;
    return *minutes * seconds_per_minute;
}

Names amount_columns(const Names& dimensions) {
    Names columns;
    for (const std::string& dimension : dimensions) {
        columns = std::move(columns) + Names{dimension, dimension + "_low", dimension + "_high"};
    }
    return columns;
}

Names stop_columns(const Names& dimensions) {
    Names columns{"id",      "name", "service_min", "open",     "close",     "visits",
                  "gap_min", "side", "vehicles",    "priority", "skip_cost", "days"};
    for (int visit = 2; visit <= most_visits; ++visit) {
        columns.push_back("open" + std::to_string(visit));
        columns.push_back("close" + std::to_string(visit));
    }
    return columns + amount_columns(dimensions);
}

Names line_columns(const Names& dimensions) {
    return Names{"id", "name", "serve", "open", "close", "vehicles", "priority", "days"} +
           amount_columns(dimensions);
}

Names item_columns() {
    return {"stop", "name", "width_cm", "length_cm", "count", "rotate"};
}

}  // namespace rahyab::app
