// One small page for each driver's phone, which works offline and can be sent by messenger.
#pragma once

#include <string>

#include "plugin/app/results/pages/page.hpp"
#include "plugin/app/results/pages/page_data.hpp"

namespace rahyab::results {

/// The same for all vehicles.
PageFrame phone_frame();

std::string phone_html(const PageFrame& frame, const PageData& data, std::size_t route);

}  // namespace rahyab::results
