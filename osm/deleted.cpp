#include "osm/deleted.hpp"

#include <expat.h>

#include <cstdlib>
#include <memory>
#include <new>
#include <string_view>

namespace rahyab::osm {
namespace {

constexpr std::string_view mark = "delete";

/// Far quicker than parsing, and most files end here.
bool mentions_deleting(const Pieces& next) {
    std::string text;
    for (std::string piece = next(); !piece.empty(); piece = next()) {
        text += piece;
        if (text.find(mark) != std::string::npos) return true;
        if (text.size() > mark.size()) text.erase(0, text.size() - mark.size());
    }
    return false;
}

void XMLCALL note_element(void* data, const XML_Char* name, const XML_Char** attributes) {
    const XML_Char* id = nullptr;
    bool is_deleted = false;
    for (; *attributes != nullptr; attributes += 2) {
        const std::string_view key = attributes[0];
        if (key == "id") id = attributes[1];
        if (key == "action") is_deleted = attributes[1] == mark;
    }
    if (id == nullptr || !is_deleted) return;
    Deleted& deleted = *static_cast<Deleted*>(data);
    const std::string_view kind = name;
    const std::int64_t number = std::strtoll(id, nullptr, 10);
    if (kind == "node") deleted.nodes.insert(number);
    if (kind == "way") deleted.ways.insert(number);
    if (kind == "relation") deleted.relations.insert(number);
}

}  // namespace

Deleted find_deleted(const std::function<Pieces()>& open) {
    Deleted deleted;
    if (!mentions_deleting(open())) return deleted;
    const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(
        XML_ParserCreate(nullptr), XML_ParserFree);
    if (!parser) throw std::bad_alloc();
    XML_SetUserData(parser.get(), &deleted);
    XML_SetStartElementHandler(parser.get(), note_element);
    const Pieces next = open();
    for (std::string piece = next(); !piece.empty(); piece = next()) {
        const auto size = static_cast<int>(piece.size());
        if (XML_Parse(parser.get(), piece.data(), size, 0) != XML_STATUS_OK) break;
    }
    return deleted;
}

}  // namespace rahyab::osm
