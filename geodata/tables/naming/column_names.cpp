#include "geodata/tables/naming/column_names.hpp"

#include <algorithm>

#include "geodata/base/text.hpp"

namespace rahyab::tables {
namespace {

/// Each group is a column's own name, then its aliases, the surest first.
const std::vector<std::vector<std::string>>& usual_keys() {
    static const auto keys = [] {
        std::vector<std::vector<std::string>> groups{
            {"id", "شناسه", "code", "کد", "stop id", "bin id", "customer id", "student id",
             "point id", "شماره", "ردیف", "objectid", "fid"},
            {"lon", "longitude", "long", "lng", "lon deg", "longitude deg", "طول جغرافیایی",
             "خط الطول", "x", "point x", "x coord", "easting", "utm x", "طول"},
            {"lat", "latitude", "lat deg", "latitude deg", "عرض جغرافیایی", "خط العرض", "y",
             "point y", "y coord", "northing", "utm y", "عرض"},
            {"wkt", "wkt geom", "geometry", "geom", "the geom"},
            {"name", "نام", "اسم", "title", "عنوان"},
            {"kg", "kilograms", "weight kg", "demand kg", "کیلوگرم", "وزن کیلوگرم", "weight",
             "وزن"},
            {"m3", "volume m3", "cubic metres", "cubic meters", "متر مکعب", "حجم متر مکعب"},
            {"service_min", "service minutes", "service time min", "service time minutes",
             "زمان سرویس", "زمان خدمت", "زمان سرویس دقیقه", "زمان توقف"},
            {"open", "opens", "opening", "open time", "opening time", "earliest", "window start",
             "ساعت شروع", "زمان شروع", "شروع", "از ساعت"},
            {"close", "closes", "closing", "close time", "closing time", "latest", "window end",
             "ساعت پایان", "زمان پایان", "پایان", "تا ساعت"},
            {"visits", "visits per day", "تعداد بازدید", "دفعات"},
            {"note", "notes", "comment", "remarks", "توضیحات", "توضیح", "یادداشت", "ملاحظات"},
            {"side", "سمت"},
            {"priority", "اولویت"},
            {"days", "روزها"},
            {"day", "weekday", "روز هفته"},
            {"vehicle", "vehicle id", "truck", "خودرو"},
            {"seq", "sequence", "ترتیب"},
            {"stop", "stop id", "customer", "customer id", "مشتری"},
            {"width_cm", "عرض سانتیمتر"},
            {"length_cm", "طول سانتیمتر"},
            {"count", "quantity", "qty", "تعداد"},
            {"school", "مدرسه", "school id", "school name", "نام مدرسه", "کد مدرسه", "آموزشگاه"},
            {"bell", "bell time", "ساعت زنگ", "زنگ"},
            {"door_to_door", "درب منزل", "درب به درب"},
            {"zone"},
            {"profile"},
            {"from"},
            {"to"},
            {"kmh"},
            {"factor"},
            {"closed"},
        };
        for (auto& group : groups) std::ranges::transform(group, group.begin(), name_key);
        return groups;
    }();
    return keys;
}

}  // namespace

std::vector<std::string> keys_for(std::string_view name) {
    const std::string key = name_key(name);
    for (const auto& group : usual_keys()) {
        if (group.front() == key) return group;
    }
    return {key};
}

bool is_usual_heading(std::string_view text) {
    const std::string key = name_key(text);
    return std::ranges::any_of(usual_keys(), [&key](const auto& group) {
        return std::ranges::find(group, key) != group.end();
    });
}

bool is_row_counter(std::string_view heading) {
    const std::string key = name_key(heading);
    return key == "ردیف" || key == "objectid" || key == "fid";
}

}  // namespace rahyab::tables
