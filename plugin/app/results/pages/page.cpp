#include "plugin/app/results/pages/page.hpp"

#include <fmt/format.h>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

#include <algorithm>

#include "plugin/app/base/embedded.hpp"

namespace rahyab::results {
namespace {

std::string source_files(const Names& names) {
    std::string text;
    for (const std::string& name : names) text += embedded_file("plugin/app/results/" + name);
    return text;
}

/// The object with more members, and without its closing brace.
std::string left_open(const nlohmann::json& plan, const JsonMembers& more) {
    std::string data = script_safe(plan);
    data.back() = ',';
    data += more.text;
    return data;
}

/// The translation of each message that a script asks for.
nlohmann::json words_of(std::string_view script) {
    constexpr std::string_view call = "tr(\"";
    nlohmann::json words = nlohmann::json::object();
    for (std::size_t at = script.find(call); at != std::string_view::npos;
         at = script.find(call, at)) {
        at += call.size();
        const std::string english(script.substr(at, script.find('"', at) - at));
        if (const std::string own = tr(english); own != english) words[english] = own;
    }
    return words;
}

std::string base64(std::string_view bytes) {
    namespace iterators = boost::archive::iterators;
    using Encoder = iterators::base64_from_binary<
        iterators::transform_width<std::string_view::const_iterator, 6, 8>>;
    std::string text(Encoder{bytes.begin()}, Encoder{bytes.end()});
    return text.append((3 - bytes.size() % 3) % 3, '=');
}

std::string font_faces() {
    std::string css;
    for (const std::string_view path : embedded_paths()) {
        if (!path.ends_with(".woff2")) continue;
        css += fmt::format(
            "@font-face {{ font-family: Rahyab; font-weight: {}; size-adjust: 108%; unicode-range: "
            "U+600-6FF, "
            "U+200C-200F; "
            "src: url(data:font/woff2;base64,{}); }}\n",
            path.ends_with("Bold.woff2") ? 700 : 400, base64(embedded_file(path)));
    }
    return css;
}

}  // namespace

std::string script_safe(const nlohmann::json& json) {
    return replaced(json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace), "<",
                    "\\u003c");
}

PageFrame::PageFrame(const std::string& markup, const Names& styles, const Names& scripts)
    : markup_(replaced(source_files({"pages/frame.html"}), "@BODY@", source_files({markup}))),
      style_(source_files({"pages/parts.css"}) + source_files(styles)),
      script_(source_files({"pages/words.js", "pages/elements.js", "pages/plan.js",
                            "pages/labels.js", "pages/panel.js", "pages/rows.js"}) +
              source_files(scripts)),
      words_(script_safe(words_of(script_))) {}

std::string PageFrame::fill(const std::string& title, const std::string& fallback,
                            const nlohmann::json& plan, const JsonMembers& backdrop) const {
    return with_data(title, fallback, left_open(plan, backdrop) + '}');
}

std::string PageFrame::fill(const std::string& title, const std::string& fallback,
                            const nlohmann::json& plan, const JsonMembers& backdrop,
                            std::size_t vehicles,
                            const std::function<nlohmann::json(std::size_t)>& vehicle_at) const {
    std::string data = left_open(plan, backdrop) + R"(,"vehicles":[)";
    for (std::size_t index = 0; index < vehicles; ++index) {
        if (index > 0) data += ',';
        data += script_safe(vehicle_at(index));
    }
    data += "]}";
    return with_data(title, fallback, std::move(data));
}

std::string PageFrame::with_data(const std::string& title, const std::string& fallback,
                                 std::string data) const {
    const std::string& language = language_code();
    const std::string heading = escape_markup(title);
    const std::string font = font_for(data);
    // In the order of their slots, so that text put in is never searched for a slot.
    const std::pair<std::string_view, std::string_view> parts[] = {
        {"@LANGUAGE@", language}, {"@DIRECTION@", is_right_to_left() ? "rtl" : "ltr"},
        {"@TITLE@", heading},     {"@FONT@", font},
        {"@STYLE@", style_},      {"@FALLBACK@", fallback},
        {"@WORDS@", words_},      {"@DATA@", ""},
        {"@SCRIPT@", script_}};
    std::string page = markup_;
    std::size_t position = 0;
    std::size_t data_position = 0;
    for (const auto& [slot, text] : parts) {
        position = page.find(slot, position);
        if (slot == "@DATA@") data_position = position;
        page.replace(position, slot.size(), text);
        position += text.size();
    }
    // The page goes round the data, which may be too large to hold twice.
    data.insert(0, page, 0, data_position).append(page, data_position);
    return data;
}

std::string font_for(std::string_view text) {
    static const std::string faces = font_faces();
    // In UTF-8, the letters from U+0600 to U+06FF start with these bytes.
    const auto starts_arabic = [](unsigned char byte) { return byte >= 0xD8 && byte <= 0xDB; };
    return std::ranges::any_of(text, starts_arabic) ? faces : "";
}

}  // namespace rahyab::results
