#include "plugin/app/examples/cases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "geodata/base/language.hpp"
#include "routing/base/error.hpp"

namespace rahyab::examples {
namespace {

std::string point_row(const std::string& id, LonLat at) {
    return fmt::format("{},{:.6f},{:.6f}", id, at.lon, at.lat);
}

/// A site in some direction from the middle, measured in radii of the district.
LonLat site(const District& district, double east, double north) {
    return district.street_near({east * district.radius(), north * district.radius()});
}

/// Around the district's middle, measured in its radii.
Line circle(const District& district, double radii) {
    constexpr int corners = 32;
    const double radius = radii * district.radius();
    Line ring;
    for (int corner = 0; corner < corners; ++corner) {
        const double angle = 2 * std::numbers::pi * corner / corners;
        ring.push_back(district.at({radius * std::cos(angle), radius * std::sin(angle)}));
    }
    return ring;
}

/// Heavy traffic in the middle, medium around it and light beyond.
TextFile ring_zones(const District& district) {
    const Line inner = circle(district, 0.35);
    const Line outer = circle(district, 0.7);
    return zone_file(
        "zones",
        {{"heavy", {inner}}, {"medium", {outer, inner}}, {"light", {circle(district, 2), outer}}});
}

struct Period {
    const char* from;
    const char* to;
    std::array<int, 3> top_kmh;  ///< In the heavy, medium and light zones.
};

TextFile traffic_table(const std::vector<Period>& periods) {
    constexpr std::array zones = {"heavy", "medium", "light"};
    std::string text = "zone,from,to,max_kmh\n";
    for (const auto& [from, to, top_kmh] : periods) {
        for (std::size_t zone = 0; zone < zones.size(); ++zone) {
            text += fmt::format("{},{},{},{}\n", zones[zone], from, to, top_kmh[zone]);
        }
    }
    return {"traffic.csv", text};
}

CaseData bushehr_bins(const District& district, int count, Random& random) {
    std::string bins = "id,lon,lat,kg,visits\n";
    for (int bin = 1; bin <= count; ++bin) {
        const LonLat at = district.kerbside(random);
        bins += fmt::format("{},{:.1f},{}\n", point_row(fmt::format("bin-{}", bin), at),
                            std::max(1.0, random.normal(138.97, 18.78)), bin % 100 == 0 ? 2 : 1);
    }
    return {{site(district, -0.6, 0.5), site(district, 1.1, -0.9)}, {{"bins.csv", bins}}};
}

CaseData isfahan_streets(const District& district, int /*count*/, Random& random) {
    const auto half_of = [&](const char* name, double west, double east) {
        const double half = district.radius() / 2;
        const Line ring{district.at({west, -half}), district.at({east, -half}),
                        district.at({east, half}), district.at({west, half})};
        return zone_file(name, {{name, {ring}}});
    };
    std::string candidates = "id,lon,lat\n";
    for (int candidate = 1; candidate <= 3; ++candidate) {
        candidates +=
            point_row(fmt::format("site-{}", candidate), district.kerbside(random)) + '\n';
    }
    return {{site(district, -1, 1), site(district, 4, -3.5)},
            {half_of("even-nights", -district.radius(), 0),
             half_of("odd-nights", 0, district.radius()),
             {"transfer-candidates.csv", candidates}}};
}

CaseData isfahan_dairy(const District& district, int count, Random& random) {
    constexpr double mean_kg = 90;  // 28 such orders take 82% of the three trucks' room.
    constexpr double kg_per_m3 = 1030;
    std::vector<double> sizes(count);
    double total = 0;
    for (double& size : sizes) total += size = std::exp(random.uniform(0, 2.3));
    std::string shops = "id,lon,lat,kg,m3\n";
    for (int shop = 0; shop < count; ++shop) {
        const double kg = std::round(sizes[shop] / total * count * mean_kg);
        shops += fmt::format("{},{},{:.3f}\n",
                             point_row(fmt::format("shop-{}", shop + 1), district.kerbside(random)),
                             kg, kg / kg_per_m3);
    }
    return {{site(district, -0.8, 0.6)},
            {{"shops.csv", shops},
             ring_zones(district),
             traffic_table({{"06:30", "07:30", {45, 50, 60}},
                            {"07:30", "09:00", {15, 25, 40}},
                            {"09:00", "12:00", {30, 40, 50}},
                            {"12:00", "14:00", {20, 30, 45}},
                            {"14:00", "16:00", {45, 50, 60}}})}};
}

CaseData tehran_appliances(const District& district, int count, Random& random) {
    struct Appliance {
        const char* name;
        int width_cm;
        int length_cm;
        int kg;
    };
    constexpr std::array<Appliance, 6> catalogue = {{{"یخچال", 70, 75, 85},
                                                     {"یخچال دوقلو", 95, 80, 130},
                                                     {"لباسشویی", 65, 65, 70},
                                                     {"اجاق گاز", 90, 60, 55},
                                                     {"تلویزیون", 25, 140, 25},
                                                     {"کولر آبی", 90, 90, 60}}};
    std::string customers = "id,lon,lat,kg\n";
    std::string items = "stop,name,width_cm,length_cm\n";
    for (int customer = 1; customer <= count; ++customer) {
        const std::string id = fmt::format("home-{}", customer);
        int kg = 0;
        for (int item = 0; item <= customer % 3; ++item) {
            const Appliance& chosen = catalogue[random.below(catalogue.size())];
            items +=
                fmt::format("{},{},{},{}\n", id, chosen.name, chosen.width_cm, chosen.length_cm);
            kg += chosen.kg;
        }
        customers += fmt::format("{},{}\n", point_row(id, district.kerbside(random)), kg);
    }
    return {{site(district, -0.8, 0.6)},
            {{"customers.csv", customers},
             {"items.csv", items},
             ring_zones(district),
             traffic_table({{"07:00", "08:30", {15, 22, 35}},
                            {"08:30", "10:00", {25, 35, 45}},
                            {"10:00", "17:00", {30, 40, 55}}})}};
}

CaseData tehran_school(const District& district, int count, Random& random) {
    std::string students = "id,lon,lat\n";
    for (int student = 1; student <= count; ++student) {
        students += point_row(fmt::format("student-{}", student), district.kerbside(random)) + '\n';
    }
    std::string stops = "id,lon,lat,opening_cost\n";
    for (int stop = 1; stop <= std::max(count, 5); ++stop) {
        const LonLat at = district.kerbside(random);
        stops += fmt::format("{},{}\n", point_row(fmt::format("stop-{}", stop), at),
                             100 * random.between(5, 20));
    }
    return {{site(district, 0, 0)}, {{"students.csv", students}, {"candidate-stops.csv", stops}}};
}

}  // namespace

const std::vector<CaseStudy>& case_studies() {
    constexpr BoundingBox tehran{51.32, 35.635, 51.48, 35.765};
    static const std::vector<CaseStudy> all = {
        {"bushehr-bins", {50.79, 28.89, 50.89, 29.01}, 2000, 400, false, bushehr_bins, 1.2},
        {"isfahan-streets", {51.61, 32.50, 51.73, 32.60}, 1000, 0, false, isfahan_streets},
        {"isfahan-dairy", {51.58, 32.58, 51.76, 32.72}, 5000, 28, true, isfahan_dairy},
        {"tehran-appliances", tehran, 4000, 36, false, tehran_appliances},
        {"tehran-school", tehran, 1500, 40, false, tehran_school}};
    return all;
}

std::vector<std::string> case_study_names() {
    std::vector<std::string> names;
    for (const CaseStudy& study : case_studies()) names.push_back(study.name);
    return names;
}

const CaseStudy& case_study(std::string_view name) {
    const auto found = std::ranges::find(case_studies(), name, &CaseStudy::name);
    if (found == case_studies().end()) throw InputError(tr("there is no example '{}'", name));
    return *found;
}

}  // namespace rahyab::examples
