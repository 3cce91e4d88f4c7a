#include "plugin/app/examples/town_streets.hpp"

#include <array>

#include "plugin/app/examples/town_land.hpp"
#include "routing/base/random.hpp"

namespace rahyab::examples::town {
namespace {

constexpr std::array<const char*, last_row + 1> row_names = {"کمربندی جنوبی",
                                                             "کوچه نرگس",
                                                             "کوچه یاس",
                                                             "خیابان سعدی",
                                                             "کوچه لاله",
                                                             "کوچه بنفشه",
                                                             "خیابان بازار",
                                                             "کوچه نسترن",
                                                             "بلوار خلیج فارس",
                                                             "بلوار خلیج فارس",
                                                             "کوچه شقایق",
                                                             "خیابان مولوی",
                                                             "کوچه نیلوفر",
                                                             "کوچه ارغوان",
                                                             "خیابان حافظ",
                                                             "کوچه سوسن",
                                                             "کوچه گل‌سرخ",
                                                             "کمربندی شمالی"};

constexpr std::array<const char*, last_column + 1> column_names = {
    "کمربندی غربی", "خیابان نخل",   "خیابان سرو",   "خیابان چنار", "خیابان نارنج",  "خیابان فردوسی",
    "خیابان زیتون", "خیابان رودکی", "خیابان نظامی", "خیابان عطار", "خیابان پروین",  "ساحلی غربی",
    "ساحلی شرقی",   "خیابان باران", "خیابان دریا",  "خیابان خیام", "خیابان کوهسار", "خیابان مهتاب",
    "خیابان آفتاب", "خیابان ستاره", "کمربندی شرقی"};

bool within(int value, int low, int high) {
    return low <= value && value <= high;
}

Tags street(const char* highway, const char* name) {
    return {{"highway", highway}, {"name", name}};
}

Tags with(Tags tags, const Tags& more) {
    for (const auto& [key, value] : more) tags[key] = value;
    return tags;
}

Tags bridge(const char* highway, const char* name) {
    return with(street(highway, name), {{"bridge", "yes"}, {"layer", "1"}});
}

Tags river_crossing(int row) {
    if (row == 3) return with(bridge("secondary", "پل کهنه"), {{"maxweight", "3.5"}});
    if (row == 6 || row == 11) return bridge("footway", "پل عابر");
    if (row == 0) return bridge("tertiary", "پل جنوبی");
    if (row == tunnel_row) return bridge("secondary", "پل حافظ");
    return {};
}

Tags boulevard(Crossing from) {
    const Tags tags = from.column == west_bank ? bridge("primary", row_names[from.row])
                                               : street("primary", row_names[from.row]);
    return with(tags, {{"oneway", from.row == boulevard_row ? "yes" : "-1"}, {"maxspeed", "60"}});
}

/// A residential lane; some are missing and some are dead ends, as in a town that grew.
Block lane(Crossing from) {
    Random random(from.column * 100 + from.row);
    const double lot = random.uniform();
    if (lot < 0.10) return {};
    if (lot < 0.20) return {street("residential", "بن‌بست بهار"), true};
    return {street("residential", row_names[from.row])};
}

}  // namespace

Block block_east_of(Crossing from) {
    const auto [column, row] = from;
    const char* name = row_names[row];
    if (within(row, boulevard_row, boulevard_row + 1)) return {boulevard(from)};
    if (column == west_bank) return {river_crossing(row)};
    if (row == tunnel_row && within(column, tunnel_west, tunnel_east - 1)) {
        return {with(street("secondary", "تونل کوهسار"),
                     {{"tunnel", "yes"}, {"layer", "-1"}, {"maxheight", "4.5"}})};
    }
    if (row == 3 || row == tunnel_row)
        return {with(street("secondary", name), {{"maxspeed", "50"}})};
    if (row == 0 || row == last_row) return {street("tertiary", name)};
    if (row == 6 && within(column, 7, 10)) return {street("pedestrian", name)};
    if (row == 12 && within(column, 2, 3)) return {street("footway", "بوستان ملت")};
    if (row == 1 && column == 17) return {with(street("service", name), {{"access", "private"}})};
    if (within(column, 5, 10) && (row == 5 || row == 7 || row == 10 || row == 11)) {
        const bool eastbound = row == 5 || row == 10;
        return {with(street("residential", name), {{"oneway", eastbound ? "yes" : "-1"}})};
    }
    return lane(from);
}

Block block_north_of(Crossing from) {
    const auto [column, row] = from;
    const char* name = column_names[column];
    if (column == 5) return {street("secondary", name)};
    if (column == 0 || column == last_column || column == 15 ||
        within(column, west_bank, west_bank + 1)) {
        return {street("tertiary", name)};
    }
    const bool median_is_closed = column % 2 == 0;
    if (row == boulevard_row && median_is_closed) return {street("footway", name)};
    if (column == 3 && within(row, 11, 12)) return {street("footway", "بوستان ملت")};
    if (within(column, 7, 10) && within(row, 3, 13) && row != boulevard_row) {
        return {with(street("residential", name), {{"oneway", column % 2 == 0 ? "yes" : "-1"}})};
    }
    return {street("residential", name)};
}

}  // namespace rahyab::examples::town
