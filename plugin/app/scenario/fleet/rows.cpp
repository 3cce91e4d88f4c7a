#include "plugin/app/scenario/fleet/rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "plugin/app/scenario/fleet/dimensions.hpp"
#include "plugin/app/scenario/keys/work_table.hpp"

namespace rahyab::scenario {
namespace {

using Kind = Setting::Kind;
using tables::Row;

enum class Form { number, minutes, text, list, flag, clock, span, inline_table };

/// A column, and the key that its cells set.
struct Field {
    std::string column;
    Form form = Form::number;
    std::string group = {};  ///< The key that holds `key`, such as "break".
    std::string key = column;
    tables::Column index = {};
};

Form form_of(std::string_view key) {
    const auto is_in = [&](std::string_view list) {
        return std::ranges::count(split(list, " "), key) > 0;
    };
    if (is_in("id name profile depot end fuel_model windows takes")) return Form::text;
    if (is_in("disposal_sites reload_at plate driver")) return Form::list;
    if (is_in("capacity floor max_load break overtime")) return Form::inline_table;
    if (is_in("open close")) return Form::clock;
    if (is_in("shift between")) return Form::span;
    if (key.ends_with("minutes")) return Form::minutes;
    return key == "flexible_start" ? Form::flag : Form::number;
}

Setting text_setting(std::string text) {
    return {.kind = Kind::text, .text = std::move(text)};
}

Setting number_setting(double number) {
    return {.kind = Kind::number, .text = fmt::format("{}", number), .number = number};
}

Setting clock_setting(double seconds) {
    const auto whole = static_cast<int>(std::lround(seconds));
    return text_setting(fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60));
}

/// Turns the cells of a table into settings, and notes each bad one.
class CellReader {
public:
    CellReader(const Section& section, const Source& source)
        : table(read_source_table(source)), reader(table), file_(section.scenario_file()) {}

    Setting settings_of(const Row& row, const std::vector<Field>& fields) {
        Setting settings;
        for (const Field& field : fields) {
            std::optional<Setting> value = value_of(row, field);
            if (!value) continue;
            value->key = field.key;
            Setting* parent = &settings;
            if (!field.group.empty()) {
                const auto group = std::ranges::find(settings.parts, field.group, &Setting::key);
                parent = group != settings.parts.end()
                             ? &*group
                             : &settings.parts.emplace_back(Setting{.key = field.group});
            }
            if (std::ranges::count(parent->parts, field.key, &Setting::key) > 0)
                reader.fault(row, tr("two columns give '{}'; empty one of them", field.column));
            parent->parts.push_back(std::move(*value));
        }
        return settings;
    }

    Section section_of(const Row& row, Setting settings) const {
        return Section::of_row(std::move(settings), file_,
                               tr("{}, {}", table.source, table.row_text(row.number)));
    }

    const tables::Table table;
    tables::RowReader reader;

private:
    std::optional<Setting> value_of(const Row& row, const Field& field) {
        const std::string text = reader.text(row, field.index);
        if (text.empty()) return std::nullopt;
        Setting list{.kind = Kind::list};
        switch (field.form) {
            case Form::number:
                return number_setting(reader.amount(row, field.index).value_or(0));
            case Form::minutes:
                return number_setting(reader.minutes(row, field.index).value_or(0));
            case Form::clock:
                return clock_setting(reader.clock(row, field.index).value_or(0));
            case Form::flag:
                return Setting{.kind = Kind::flag,
                               .flag = reader.flag(row, field.index).value_or(true)};
            case Form::list: {
                // Names and plates may hold commas.
                const bool is_crew = field.key == "plate" || field.key == "driver";
                for (const std::string& part :
                     is_crew ? split_words(replaced(text, "؛", ";"), ";") : split_list_cell(text)) {
                    list.parts.push_back(text_setting(part));
                }
                return list;
            }
            case Form::span:
                if (const auto ends = span_ends(text)) {
                    list.parts = {text_setting(ends->first), text_setting(ends->second)};
                } else {
                    reader.fault(row,
                                 tr("{} is '{}'; write it like 06:00-14:00", field.column, text));
                }
                return list;
            case Form::inline_table:
                return inline_table(row, field, text);
            case Form::text:
                break;
        }
        return text_setting(text);
    }

    Setting inline_table(const Row& row, const Field& field, const std::string& text) {
        const std::string inner = replaced(text, ";", ",");
        try {
            return parse_settings(text.starts_with('{') ? "x = " + inner : "x = {" + inner + "}",
                                  "")
                .parts.front();
        } catch (const std::invalid_argument&) {
            reader.fault(row, tr("{0} is '{1}'; write it like 'key = 5', or use a column such as "
                                 "{0}_key",
                                 field.column, text));
            return {};
        }
    }

    std::filesystem::path file_;
};

std::vector<Field> plain_fields(const Names& keys) {
    std::vector<Field> fields;
    fields.reserve(keys.size());
    for (const std::string& key : keys) fields.push_back({key, form_of(key)});
    return fields;
}

Names columns_of(const std::vector<Field>& fields) {
    Names columns;
    for (const Field& field : fields) columns.push_back(field.column);
    return columns;
}

/// Sure headings come first, so that no likely one takes their column.
void find_columns(const tables::Table& table, std::vector<Field>& fields) {
    for (const Field& field : fields) {
        if (!field.index && table.named(field.column)) table.find(field.column);
    }
    for (Field& field : fields) {
        if (!field.index) field.index = table.find(field.column);
    }
}

/// "glass" of "capacity_glass" or "capacity.glass"; empty for another heading.
std::string dimension_after(std::string_view group, std::string_view heading) {
    const bool fits = heading.size() > group.size() + 1 &&
                      lower_case(std::string(heading.substr(0, group.size()))) == group &&
                      (heading[group.size()] == '_' || heading[group.size()] == '.');
    return fits ? std::string(heading.substr(group.size() + 1)) : "";
}

void add_load_fields(const Names& headings, const Names& dimensions, std::vector<Field>& fields) {
    for (const std::string& heading : headings) {
        if (std::ranges::count(fields, name_key(heading),
                               [](const Field& field) { return name_key(field.column); }) > 0) {
            continue;
        }
        for (const char* group : {"capacity", "max_load"}) {
            const std::string dimension = dimension_after(group, heading);
            if (!dimension.empty()) fields.push_back({heading, Form::number, group, dimension});
        }
        // A truck's own weight is not what it carries.
        const bool is_unit = is_measure(heading) && heading.size() <= 2;
        if (is_unit || heading == "seats" || heading == "pallets" || names_waste(heading) ||
            std::ranges::count(dimensions, heading) > 0) {
            fields.push_back(
                {heading, Form::number, "capacity", is_unit ? lower_case(heading) : heading});
        }
    }
}

std::vector<Field> fleet_fields(const Names& keys) {
    std::vector<Field> fields = plain_fields(keys);
    const std::pair<const char*, const char*> nested[] = {
        {"break", "minutes"},    {"break", "between"},          {"break", "after_hours"},
        {"overtime", "minutes"}, {"overtime", "cost_per_hour"}, {"floor", "width_cm"},
        {"floor", "length_cm"}};
    for (const auto& [group, key] : nested)
        fields.push_back({fmt::format("{}_{}", group, key), form_of(key), group, key});
    fields.push_back({"shift_start", Form::clock});
    fields.push_back({"shift_end", Form::clock});
    fields.push_back({"capacity_kg", Form::number, "capacity", "kg"});
    fields.push_back({"capacity_m3", Form::number, "capacity", "m3"});
    return fields;
}

std::optional<Setting> take(Setting& settings, std::string_view key) {
    const auto found = std::ranges::find(settings.parts, key, &Setting::key);
    if (found == settings.parts.end()) return std::nullopt;
    Setting value = std::move(*found);
    settings.parts.erase(found);
    return value;
}

/// False if the row gives its shift twice.
bool join_shift(Setting& settings) {
    const std::optional<Setting> start = take(settings, "shift_start");
    const std::optional<Setting> end = take(settings, "shift_end");
    if (!start && !end) return true;
    if (take(settings, "shift")) return false;
    settings.parts.push_back({.kind = Kind::list,
                              .key = "shift",
                              .parts = {start.value_or(clock_setting(0)),
                                        end.value_or(clock_setting(seconds_per_day))}});
    return true;
}

void describe(const Setting& setting, std::string& text) {
    text += fmt::format("{}={}{}(", setting.key, setting.text, setting.flag);
    for (const Setting& part : setting.parts) describe(part, text);
    text += ')';
}

std::optional<bool> is_depot_word(std::string_view word) {
    const auto is_in = [&](std::string_view list) {
        return std::ranges::count(split(list, ","), name_key(word), name_key) > 0;
    };
    if (is_in("depot,depots,yard,garage,warehouse,پارکینگ,توقفگاه,انبار,دپو,موتوری")) return true;
    if (is_in("disposal,disposal site,disposal sites,tip,landfill,transfer,transfer station,"
              "محل تخلیه,تخلیه,دفن,محل دفن,ایستگاه انتقال,ایستگاه میانی")) {
        return false;
    }
    return std::nullopt;
}

}  // namespace

std::vector<Section> read_fleet_rows(const Section& fleet, const Names& keys,
                                     const Names& dimensions) {
    std::vector<Field> fields = fleet_fields(keys);
    if (const std::optional<Section> renamed = fleet.section("columns"))
        add_load_fields(renamed->keys(), dimensions, fields);
    Source source{.options = {.positions = tables::Positions::none}};
    fleet.read(source_keys(fleet, source, columns_of(fields)));
    CellReader cells(fleet, source);
    add_load_fields(cells.table.columns, dimensions, fields);

    // A plain number is of the dimension that the sections name first.
    Field& capacity = *std::ranges::find(fields, "capacity", &Field::column);
    const tables::Column given = cells.table.named("capacity");
    const auto has_keys = [&](const Row& row) {
        return cells.reader.text(row, given).find('=') != std::string::npos;
    };
    if (std::ranges::none_of(cells.table.rows, has_keys))
        capacity = {"capacity", Form::number, "capacity",
                    dimensions.empty() ? "kg" : dimensions.front()};
    find_columns(cells.table, fields);
    Field& id = *std::ranges::find(fields, "id", &Field::column);
    if (!id.index) id.index = cells.table.find("vehicle");
    if (!id.index) id.index = std::ranges::find(fields, "plate", &Field::column)->index;
    if (!id.index) cells.table.require("id");

    std::vector<Section> sections;
    for (const Row& row : cells.table.rows) {
        cells.reader.filled(row, id.index);
        Setting settings = cells.settings_of(row, fields);
        if (!join_shift(settings))
            cells.reader.fault(row, tr("two columns give '{}'; empty one of them", "shift"));
        sections.push_back(cells.section_of(row, std::move(settings)));
    }
    cells.reader.finish();
    return sections;
}

std::string traits_of(const Section& row) {
    std::string text;
    for (const std::string& key : row.keys()) {
        if (key != "id" && key != "plate" && key != "driver" && key != "count")
            describe(*row.find(key), text);
    }
    return text;
}

void read_site_rows(const Section& sites, SiteSections& sections) {
    std::vector<Field> fields = plain_fields(
        {"name", "open", "close", "windows", "unload_minutes", "reload_minutes", "takes"});
    Source source;
    sites.read(source_keys(sites, source, Names{"id", "kind"} + columns_of(fields)));
    sites.forbid("allow_no_position", tr("cannot hold for sites, which vehicles must find"));
    CellReader cells(sites, source);
    const auto is_kind = [](std::string_view word) { return is_depot_word(word).has_value(); };
    const tables::Column kind = cells.table.find("kind", is_kind);
    if (!kind) cells.table.require("kind");
    find_columns(cells.table, fields);

    for (const Row& row : cells.table.rows) {
        Setting settings = cells.settings_of(row, fields);
        settings.parts.push_back(text_setting(cells.reader.id(row)));
        settings.parts.back().key = "id";
        const LonLat at = cells.reader.point(row);
        settings.parts.push_back({.kind = Kind::list,
                                  .key = "at",
                                  .parts = {number_setting(at.lon), number_setting(at.lat)}});
        const std::string word = cells.reader.text(row, kind);
        const std::optional<bool> is_depot = is_depot_word(word);
        if (!is_depot) cells.reader.fault(row, tr("kind is '{}'; write depot or disposal", word));
        (is_depot.value_or(true) ? sections.depots : sections.disposal_sites)
            .push_back(cells.section_of(row, std::move(settings)));
    }
    cells.reader.finish();
}

}  // namespace rahyab::scenario
