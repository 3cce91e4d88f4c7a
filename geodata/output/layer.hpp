// The one typed table behind every output: map layers, CSV, the summary, the report and the
// terminal. Programs get its figures as plain numbers, and people as words (shown.hpp).
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

#include "geodata/base/geometry.hpp"

namespace rahyab::output {

/// It decides a field's type, how its values are rounded and how they are shown.
enum class Unit {
    text,
    whole,
    flag,     ///< 1 or 0; shown as "yes" or nothing.
    real,     ///< Written as given.
    amount,   ///< A load or any other plain number.
    metres,   ///< Shown in kilometres.
    seconds,  ///< Shown as hours and minutes.
    litres,   ///< Also kilograms of CO2.
    money,
    share,      ///< 0 to 1; shown in percent.
    clock,      ///< Given in seconds after midnight and written as 06:30:00.
    date_time,  ///< Given in seconds since 1 January 2000.
};

struct Field {
    std::string name;  ///< A Shapefile takes ten bytes at most; a longer name is refused there.
    Unit unit = Unit::text;
    std::optional<std::string> title = {};  ///< Without one, only programs get the field.
    std::string short_name = {};            ///< If set, its name in a Shapefile.
};

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

/// Text, a number, or a number that is to be spelled as the text. With neither, or with a number
/// that is not finite, it is NULL.
struct Value {
    Value() = default;
    template <typename Number>
    requires std::is_arithmetic_v<Number> Value(Number value)
        : number(static_cast<double>(value)) {}
    Value(std::string words, double value = no_value) : number(value), text(std::move(words)) {}
    Value(const char* words) : text(words) {}

    double number = no_value;
    std::optional<std::string> text;
};

struct Feature {
    Geometry geometry;          ///< May be empty.
    std::vector<Value> values;  ///< One for each field.
    std::string label = {};     ///< Its name in KML and GPX.
    std::string colour = {};    ///< "#rrggbb", for lines in KML and on the report's map.
};

/// As in QGIS, a plain table is a layer without a shape.
struct Layer {
    std::string name;
    Shape shape = Shape::none;
    std::vector<Field> fields = {};
    std::vector<Feature> features = {};
    std::string style = {};  ///< QML text: stored inside a GeoPackage, or beside GeoJSON and SHP.
    std::string title = {};  ///< Above it, and the note below it, where it is shown to people.
    std::string note = {};
};

/// A field together with the way to its value, so that the two cannot fall out of step.
template <typename Item>
struct Attribute {
    std::string name;
    Unit unit;
    std::function<Value(const Item&)> value_of;
    std::optional<std::string> title = {};
};

template <typename Item>
using Attributes = std::vector<Attribute<Item>>;

template <typename Item>
std::vector<Field> fields_of(const Attributes<Item>& attributes) {
    std::vector<Field> fields;
    for (const auto& [name, unit, value_of, title] : attributes)
        fields.push_back({name, unit, title});
    return fields;
}

template <typename Item>
std::vector<Value> values_of(const Attributes<Item>& attributes,
                             const std::type_identity_t<Item>& item) {
    std::vector<Value> values;
    values.reserve(attributes.size());
    for (const Attribute<Item>& attribute : attributes) values.push_back(attribute.value_of(item));
    return values;
}

/// A plain table with a row for each item.
template <typename Item>
Layer tabulate(const std::string& name, const std::string& title, const std::vector<Item>& items,
               const std::type_identity_t<Attributes<Item>>& attributes) {
    Layer table{.name = name, .fields = fields_of(attributes), .title = title};
    for (const Item& item : items) table.features.push_back({{}, values_of(attributes, item)});
    return table;
}

/// A field and its value in a table of one row.
struct Figure {
    std::string name;
    Unit unit;
    Value value;
    std::optional<std::string> title = {};
};

Layer one_row(std::string name, std::string title, const std::vector<Figure>& figures);

/// To the nearest 1 / `per_unit`.
double rounded(double value, double per_unit = 1);

/// A value as files hold it; std::monostate is NULL.
using Stored = std::variant<std::monostate, std::int64_t, double, std::string>;
Stored stored(const Value& value, Unit unit);
/// The same as text, which is empty for NULL.
std::string stored_text(const Value& value, Unit unit);

}  // namespace rahyab::output
