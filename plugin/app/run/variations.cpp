#include "plugin/app/run/variations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <set>

#include "geodata/base/language.hpp"
#include "routing/base/error.hpp"

namespace rahyab::run {
namespace {

constexpr std::size_t most_variants = 200;

/// Parts at the commas that stand outside brackets, so that a value may be a TOML list.
std::vector<std::string> split_values(std::string_view text) {
    std::vector<std::string> values(1);
    int depth = 0;
    for (const char letter : text) {
        if (letter == '[' || letter == '{') ++depth;
        if (letter == ']' || letter == '}') --depth;
        if (letter == ',' && depth == 0) {
            values.emplace_back();
        } else {
            values.back() += letter;
        }
    }
    for (std::string& value : values) value = std::string(trim(value));
    return values;
}

std::vector<Variant> combine(const std::vector<Variant>& variants, const std::string& variation) {
    const std::size_t equals = std::min(variation.find('='), variation.size());
    const std::string key(trim(std::string_view(variation).substr(0, equals)));
    const auto values = split_values(variation.substr(std::min(equals + 1, variation.size())));
    if (key.empty() || std::ranges::count(values, "") > 0) {
        throw InputError(
            tr("--vary takes KEY=a,b,c, such as vehicles.count=2,3,4, and not '{}'", variation));
    }
    if (std::ranges::count(variants.front(), key, &scenario::Override::key) > 0) {
        throw InputError(tr("--vary names '{}' twice", key));
    }
    if (variants.size() * values.size() > most_variants) {
        throw InputError(tr("--vary asks for over {} plans", most_variants));
    }
    std::vector<Variant> combined;
    for (const Variant& variant : variants) {
        for (const std::string& value : values) {
            combined.emplace_back(variant).push_back({key, value});
        }
    }
    return combined;
}

std::vector<std::pair<std::string, double>> figures_to_list(const results::Results& results) {
    const solve::PlanFigures& figures = results.outcome.figures;
    const model::Totals& totals = figures.totals;
    std::vector<std::pair<std::string, double>> listed{
        {"cost", totals.cost},     {"vehicles", figures.vehicles}, {"trips", figures.trips},
        {"dist_m", totals.metres}, {"time_s", totals.seconds},     {"litres", totals.litres},
        {"co2_kg", totals.co2_kg}, {"served", figures.served},     {"unserved", figures.unserved}};
    if (const auto& uncertainty = results.findings.uncertainty) {
        const auto level =
            std::ranges::find(uncertainty->levels, true, &studies::CredibilityLevel::chosen);
        listed.emplace_back("added_cost", level->added_cost);
    }
    for (const output::Layer& group : results.groups) {
        for (std::size_t index = 0; index < group.fields.size(); ++index) {
            const std::string& name = group.fields[index].name;
            const bool is_taken =
                std::ranges::any_of(listed, [&](const auto& entry) { return entry.first == name; });
            listed.emplace_back(is_taken ? group.name + "_" + name : name,
                                group.features.front().values[index].number);
        }
    }
    return listed;
}

}  // namespace

std::vector<Variant> list_variants(const std::vector<std::string>& variations) {
    std::vector<Variant> variants(1);
    for (const std::string& variation : variations) variants = combine(variants, variation);
    std::set<std::string> names;
    for (const Variant& variant : variants) {
        if (names.insert(folder_name(variant)).second) continue;
        throw InputError(tr("--vary gives two plans the folder '{}'; give each value once",
                            folder_name(variant)));
    }
    return variants;
}

std::string folder_name(const Variant& variant) {
    constexpr std::size_t longest_name = 200;
    std::string name;
    for (const auto& [key, value] : variant) {
        name += fmt::format("{}{}={}", name.empty() ? "" : ",", key, value);
    }
    std::erase_if(name, [](char letter) { return letter == '"' || letter == '\''; });
    const auto is_unsafe = [](char letter) {
        return static_cast<unsigned char>(letter) <= ' ' ||
               std::string_view("<>:/\\|?*").find(letter) != std::string_view::npos;
    };
    std::ranges::replace_if(name, is_unsafe, '_');
    return std::string(cut_text(name, longest_name));
}

void add_variant_row(const Variant& variant, const results::Results& results,
                     output::Layer& table) {
    std::vector<output::Value>& row = table.features.emplace_back().values;
    for (const auto& [key, value] : variant) {
        if (table.features.size() == 1) table.fields.push_back({key, output::Unit::real, key});
        const bool has_comma = value.find(',') != std::string::npos;
        row.emplace_back(
            value, has_comma ? output::no_value : parse_number(value).value_or(output::no_value));
    }
    for (const auto& [name, value] : figures_to_list(results)) {
        const auto figures = table.fields | std::views::drop(variant.size());
        const std::size_t column =
            std::ranges::find(figures, name, &output::Field::name) - table.fields.begin();
        if (column == table.fields.size()) table.fields.push_back({name, output::Unit::real, name});
        row.resize(table.fields.size(), "");
        row[column] = {fmt::format("{}", output::rounded(value, 100)), value};
    }
    for (output::Feature& earlier : table.features) earlier.values.resize(table.fields.size(), "");
}

}  // namespace rahyab::run
