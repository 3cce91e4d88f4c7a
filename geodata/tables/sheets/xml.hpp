// Walks through the XML of a workbook with Expat, which keeps a large sheet out of memory.
#pragma once

#include <optional>
#include <string_view>

namespace rahyab::tables {

/// Names are without their prefixes, which differ from one program to the next.
struct XmlElement {
    std::string_view name;
    const char** attributes;

    /// Empty if there is none. A `key` with a prefix must match in full.
    std::string_view text(std::string_view key) const;
    bool is_set(std::string_view key) const { return text(key) == "1" || text(key) == "true"; }
    int whole(std::string_view key, int fallback) const;
};

class XmlVisitor {
public:
    virtual ~XmlVisitor() = default;
    virtual void open(const XmlElement& element) = 0;
    virtual void close(std::string_view /*name*/) {}
    virtual void text(std::string_view /*letters*/) {}

    /// Throws DataError for XML that is not well formed.
    void walk(std::string_view xml);
};

/// A number as programs write it, and nothing else.
std::optional<double> xml_number(std::string_view text);

}  // namespace rahyab::tables
