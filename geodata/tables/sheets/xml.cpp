#include "geodata/tables/sheets/xml.hpp"

#include <expat.h>

#include <charconv>
#include <exception>
#include <memory>

#include "geodata/base/plain_number.hpp"
#include "geodata/base/text.hpp"
#include "geodata/tables/sheets/builder.hpp"

namespace rahyab::tables {
namespace {

std::string_view without_prefix(std::string_view name) {
    return name.substr(name.find(':') + 1);
}

struct Walk {
    XmlVisitor& visitor;
    XML_Parser parser;
    std::exception_ptr error = {};
};

/// No exception may pass through Expat.
void guarded(void* data, auto step) {
    Walk& walk = *static_cast<Walk*>(data);
    if (walk.error) return;
    try {
        step(walk.visitor);
    } catch (...) {
        walk.error = std::current_exception();
        XML_StopParser(walk.parser, XML_FALSE);
    }
}

}  // namespace

std::string_view XmlElement::text(std::string_view key) const {
    for (const char** pair = attributes; *pair != nullptr; pair += 2) {
        if (pair[0] == key || without_prefix(pair[0]) == key) return pair[1];
    }
    return {};
}

int XmlElement::whole(std::string_view key, int fallback) const {
    const std::string_view digits = text(key);
    std::from_chars(digits.data(), digits.data() + digits.size(), fallback);
    return fallback;
}

std::optional<double> xml_number(std::string_view text) {
    text = trim(text);
    double value = 0;
    const auto [end, error] = read_plain_number(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size()) return {};
    return value;
}

void XmlVisitor::walk(std::string_view xml) {
    const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(
        XML_ParserCreate(nullptr), XML_ParserFree);
    if (!parser) throw std::bad_alloc();
    Walk state{*this, parser.get()};
    XML_SetUserData(parser.get(), &state);
    XML_SetElementHandler(
        parser.get(),
        [](void* data, const char* name, const char** attributes) {
            guarded(data, [&](XmlVisitor& to) { to.open({without_prefix(name), attributes}); });
        },
        [](void* data, const char* name) {
            guarded(data, [&](XmlVisitor& to) { to.close(without_prefix(name)); });
        });
    XML_SetCharacterDataHandler(parser.get(), [](void* data, const char* letters, int size) {
        guarded(data, [&](XmlVisitor& to) { to.text({letters, static_cast<std::size_t>(size)}); });
    });
    do {
        const std::string_view piece = xml.substr(0, 1 << 20);
        xml.remove_prefix(piece.size());
        const XML_Status status = XML_Parse(parser.get(), piece.data(),
                                            static_cast<int>(piece.size()), xml.empty() ? 1 : 0);
        if (state.error) std::rethrow_exception(state.error);
        if (status != XML_STATUS_OK) {
            refuse_damaged_workbook(XML_ErrorString(XML_GetErrorCode(parser.get())));
        }
    } while (!xml.empty());
}

}  // namespace rahyab::tables
