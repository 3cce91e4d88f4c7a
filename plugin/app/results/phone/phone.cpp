#include "plugin/app/results/phone/phone.hpp"

#include <fmt/format.h>

#include "geodata/output/shown.hpp"

namespace rahyab::results {
namespace {

/// The preview of some messengers runs no script, and still shows this list of the stops.
std::string plain_list(const TracedRoute& route) {
    std::string items;
    for (const Visit& visit : route.visits) {
        if (visit.action == std::string_view("break")) continue;
        const scenario::Label& label = *visit.label;
        Names parts{output::shown(visit.result->start, output::Unit::clock),
                    label.name.empty() ? label.id : label.name};
        if (visit.work != nullptr)
            parts.insert(parts.end(), {visit.street, hand_text(visit.hand), visit.work->note});
        std::erase(parts, "");
        const LonLat at = route.points[visit.approach.last].degrees();
        items += fmt::format("<li value={}><a href=\"geo:{:.5f},{:.5f}\">{}</a>\n", visit.seq,
                             at.lat, at.lon, escape_markup(list_all(parts)));
    }
    return fmt::format("<h1>{}</h1><p>{}</p><ol>{}</ol>", escape_markup(route.vehicle),
                       escape_markup(tr("For the map and the ticks, open this file in a browser.")),
                       items);
}

}  // namespace

PageFrame phone_frame() {
    return {"phone/phone.html", {"phone/phone.css"}, {"phone/ticks.js", "phone/phone.js"}};
}

std::string phone_html(const PageFrame& frame, const PageData& data, std::size_t route) {
    nlohmann::json plan = data.heading();
    plan["vehicles"].push_back(data.vehicle(route));
    return frame.fill(data.routes[route].vehicle, plain_list(data.routes[route]), plan,
                      data.backdrop.close_to(data.routes[route].line()));
}

}  // namespace rahyab::results
