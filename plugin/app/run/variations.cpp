#include "plugin/app/run/variations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "geodata/base/words.hpp"
#include "routing/base/error.hpp"

namespace rahyab::app {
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
        throw InputError(fmt::format(
            "--vary takes KEY=a,b,c, such as vehicles.count=2,3,4, and not '{}'", variation));
    }
    if (std::ranges::count(variants.front(), key, &Override::key) > 0) {
        throw InputError(fmt::format("--vary names '{}' twice", key));
    }
    if (variants.size() * values.size() > most_variants) {
        throw InputError(fmt::format("--vary asks for over {} plans", most_variants));
    }
    std::vector<Variant> combined;
    for (const Variant& variant : variants) {
        for (const std::string& value : values) {
            combined.emplace_back(variant).push_back({key, value});
        }
    }
    return combined;
}

std::vector<std::pair<std::string, double>> figures_to_list(const Planned& planned) {
    const PlanFigures& figures = planned.outcome.figures;
    const model::Totals& totals = figures.totals;
    std::vector<std::pair<std::string, double>> listed{
        {"cost", totals.cost},     {"vehicles", figures.vehicles}, {"trips", figures.trips},
        {"dist_m", totals.metres}, {"time_s", totals.seconds},     {"litres", totals.litres},
        {"co2_kg", totals.co2_kg}, {"served", figures.served},     {"unserved", figures.unserved}};
    if (const auto& uncertainty = planned.outcome.findings.uncertainty) {
        const auto level = std::ranges::find(uncertainty->levels, true, &CredibilityLevel::chosen);
        listed.emplace_back("added_cost", level->added_cost);
    }
    for (const SummaryGroup& group : planned.extras.groups) {
        for (const SummaryTerm& term : group.terms) {
            const bool is_taken = std::ranges::any_of(
                listed, [&](const auto& entry) { return entry.first == term.key; });
            listed.emplace_back(is_taken ? group.key + "_" + term.key : term.key, term.value);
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
        throw InputError(fmt::format("--vary gives two plans the folder '{}'; give each value once",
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

void VariantTable::add(const Variant& variant, const Planned& planned) {
    std::vector<std::string>& row = rows_.emplace_back();
    key_count_ = variant.size();
    for (const auto& [key, value] : variant) {
        if (rows_.size() == 1) headings_.push_back(key);
        row.push_back(value);
    }
    for (const auto& [heading, value] : figures_to_list(planned)) {
        const auto keys_end = headings_.begin() + static_cast<std::ptrdiff_t>(key_count_);
        const std::size_t column =
            std::find(keys_end, headings_.end(), heading) - headings_.begin();
        if (column == headings_.size()) headings_.push_back(heading);
        row.resize(headings_.size());
        row[column] = amount_text(value);
    }
    for (std::vector<std::string>& earlier : rows_) earlier.resize(headings_.size());
}

std::string VariantTable::csv() const {
    std::string text;
    const auto add_line = [&](const std::vector<std::string>& cells) {
        for (std::size_t column = 0; column < cells.size(); ++column) {
            const bool is_number = parse_number(cells[column]).has_value() &&
                                   cells[column].find(',') == std::string::npos;
            text += is_number ? cells[column] : csv_cell(cells[column]);
            text += column + 1 < cells.size() ? ',' : '\n';
        }
    };
    add_line(headings_);
    for (const std::vector<std::string>& row : rows_) add_line(row);
    return text;
}

std::string VariantTable::text() const {
    std::vector<std::string> lines(rows_.size() + 1);
    for (std::size_t column = 0; column < headings_.size(); ++column) {
        std::size_t width = headings_[column].size();
        for (const auto& row : rows_) width = std::max(width, row[column].size());
        for (std::size_t line = 0; line < lines.size(); ++line) {
            lines[line] += fmt::format("{:>{}}", (line == 0 ? headings_ : rows_[line - 1])[column],
                                       column == 0 ? width : width + 2);
        }
    }
    std::string text;
    for (const std::string& line : lines) text += line + '\n';
    return text;
}

}  // namespace rahyab::app
