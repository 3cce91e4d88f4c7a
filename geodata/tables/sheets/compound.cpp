// A compound file is a small file system: sectors, a table that chains them, and a directory. The
// libraries that read it need GLib, which neither Windows nor its QGIS has.
#include <cstdint>
#include <map>
#include <set>
#include <vector>

#include "geodata/base/text.hpp"
#include "geodata/tables/sheets/containers.hpp"

namespace rahyab::tables {
namespace {

/// Sector numbers from here on are marks, such as the end of a chain.
constexpr std::uint32_t first_mark = 0xffff'fffa;
constexpr std::size_t small_sector_bytes = 64;
constexpr std::size_t entry_bytes = 128;

/// Where the fields lie in the header, and in an entry of the directory.
struct HeaderAt {
    static constexpr std::size_t sector_shift = 30, directory = 48, small_limit = 56,
                                 small_table = 60, more_table_sectors = 68, table_sectors = 76,
                                 end = 512;
};
struct EntryAt {
    static constexpr std::size_t name_bytes = 64, left = 68, right = 72, child = 76, start = 116,
                                 size = 120;
};

std::uint32_t number_at(std::string_view bytes, std::size_t at, std::size_t width = 4) {
    if (at + width > bytes.size()) refuse_container();
    std::uint32_t number = 0;
    while (width-- > 0) number = number << 8U | static_cast<unsigned char>(bytes[at + width]);
    return number;
}

struct Sectors {
    std::string bytes;
    std::size_t sector_bytes = 0;
    std::string table;  ///< For each sector, the number of the next.

    /// Some programs cut the last one short.
    std::string_view at(std::size_t sector) const {
        if (sector * sector_bytes >= bytes.size()) refuse_container();
        return std::string_view(bytes).substr(sector * sector_bytes, sector_bytes);
    }

    /// All of it, or the first `size` bytes.
    std::string chain(std::uint32_t sector, std::optional<std::size_t> size = {}) const {
        std::string joined;
        while (size ? joined.size() < *size : sector < first_mark) {
            joined += at(sector);
            if (joined.size() > bytes.size()) refuse_container();  // It runs in a circle.
            sector = number_at(table, std::size_t{4} * sector);
        }
        joined.resize(size.value_or(joined.size()));
        return joined;
    }

    std::string stream(std::string_view entry) const {
        return chain(number_at(entry, EntryAt::start), number_at(entry, EntryAt::size));
    }
};

Sectors large_sectors(std::string_view file) {
    const std::uint32_t shift = number_at(file, HeaderAt::sector_shift, 2);
    if ((shift != 9 && shift != 12) || file.size() <= 1U << shift) refuse_container();
    Sectors sectors{std::string(file.substr(1U << shift)), 1U << shift};
    // The header lists the table's first sectors, and a chain of further sectors lists the rest.
    std::string list(file.substr(HeaderAt::table_sectors, HeaderAt::end - HeaderAt::table_sectors));
    for (auto next = number_at(file, HeaderAt::more_table_sectors); next < first_mark;) {
        const std::string_view more = sectors.at(next);
        next = number_at(more, sectors.sector_bytes - 4);
        list += more.substr(0, sectors.sector_bytes - 4);
        if (list.size() > file.size()) refuse_container();
    }
    for (std::size_t at = 0; at < list.size() && number_at(list, at) < first_mark; at += 4) {
        sectors.table += sectors.at(number_at(list, at));
        if (sectors.table.size() > file.size()) refuse_container();
    }
    return sectors;
}

std::string_view entry_at(std::string_view directory, std::size_t index) {
    if ((index + 1) * entry_bytes > directory.size()) refuse_container();
    return directory.substr(index * entry_bytes, entry_bytes);
}

/// The root's children, by name in lower case. Deeper ones may be other workbooks, embedded.
std::map<std::string, std::string> top_entries(std::string_view directory) {
    std::map<std::string, std::string> entries;
    std::set<std::uint32_t> seen;
    std::vector<std::uint32_t> waiting{number_at(directory, EntryAt::child)};
    while (!waiting.empty()) {
        const std::uint32_t index = waiting.back();
        waiting.pop_back();
        if (index >= first_mark || !seen.insert(index).second) continue;
        const std::string_view entry = entry_at(directory, index);
        std::string name;  // The names that matter are ASCII, stored as UTF-16.
        for (std::size_t at = 0; at < EntryAt::name_bytes && entry[at] != 0; at += 2) {
            name += entry[at];
        }
        entries.emplace(lower_case(name), entry);
        waiting.push_back(number_at(entry, EntryAt::left));
        waiting.push_back(number_at(entry, EntryAt::right));
    }
    return entries;
}

}  // namespace

Parts compound_parts(std::string_view bytes) {
    return [bytes,
            large = large_sectors(bytes)](const std::string& name) -> std::optional<std::string> {
        const std::string directory = large.chain(number_at(bytes, HeaderAt::directory));
        const auto entries = top_entries(directory);
        const auto found = entries.find(lower_case(name));
        if (found == entries.end()) return {};
        const std::string& entry = found->second;
        if (number_at(entry, EntryAt::size) >= number_at(bytes, HeaderAt::small_limit)) {
            return large.stream(entry);
        }
        // Small streams lie in sectors of their own, inside the root's stream.
        const Sectors small{large.stream(entry_at(directory, 0)), small_sector_bytes,
                            large.chain(number_at(bytes, HeaderAt::small_table))};
        return small.stream(entry);
    };
}

}  // namespace rahyab::tables
