// The only file that includes libosmium.
#include "osm/extract.hpp"

#include <fmt/core.h>
#include <osmium/io/bzip2_compression.hpp>
#include <osmium/io/gzip_compression.hpp>
#include <osmium/io/pbf_input.hpp>
#include <osmium/io/xml_input.hpp>

#include <fstream>
#include <memory>

#include "geodata/base/language.hpp"
#include "geodata/base/paths.hpp"
#include "osm/deleted.hpp"
#include "routing/base/error.hpp"

namespace rahyab::osm {
namespace {

/// By content, since downloads and JOSM saves often carry the wrong extension.
std::string format_of(const std::filesystem::path& file) {
    std::error_code ignored;
    std::ifstream stream(file, std::ios::binary);
    if (!stream || !std::filesystem::is_regular_file(file, ignored)) {
        throw InputError(tr("{}: there is no such file, or it cannot be read", name_of(file)));
    }
    std::string start(256, '\0');
    stream.read(start.data(), std::ssize(start));
    start.resize(stream.gcount());
    if (start.empty()) {
        throw InputError(tr("{}: the file is empty; download it again", name_of(file)));
    }
    if (start.starts_with("\x1f\x8b")) return "osm.gz";
    if (start.starts_with("BZh")) return "osm.bz2";
    if (start.find("OSMHeader") != std::string::npos) return "pbf";
    if (start.find('<') < 8 || start.find("<osm") != std::string::npos) return "osm";
    throw InputError(
        tr("{}: this is neither an OpenStreetMap extract (.osm.pbf, .osm, .osm.gz, .osm.bz2) nor a "
           "network file, or its start is damaged",
           name_of(file)));
}

void sort_and_thin(std::vector<Id>& ids) {
    std::ranges::sort(ids);
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    ids.shrink_to_fit();
}

/// Ways come first and nodes in a later pass, so the order of the file does not matter.
class ExtractReader {
public:
    ExtractReader(const std::filesystem::path& file, const ImportOptions& options)
        // An absolute name cannot be taken for a web address or for standard input.
        : file_(name_of(absolute_path(file)), format_of(file)), options_(options) {}

    Extract run() {
        namespace kinds = osmium::osm_entity_bits;
        if (file_.format() == osmium::io::file_format::xml) {
            deleted_ = find_deleted([this] { return unpacked(); });
        }
        if (options_.area) {
            read_pass(kinds::node, &ExtractReader::note_if_inside);
            sort_and_thin(nodes_inside_);
        }
        read_pass(kinds::way | kinds::relation, &ExtractReader::add_way_or_relation);
        extract_.deleted_ways = std::ssize(deleted_.ways);
        list_nodes();
        read_pass(kinds::node, &ExtractReader::place_node);
        return std::move(extract_);
    }

private:
    using Handler = void (ExtractReader::*)(const osmium::OSMObject&);

    Pieces unpacked() const {
        const std::shared_ptr<osmium::io::Decompressor> source =
            osmium::io::CompressionFactory::instance().create_decompressor(
                file_.compression(), osmium::io::detail::open_for_reading(file_.filename()));
        return [source] { return source->read(); };
    }

    bool is_deleted(const osmium::OSMObject& object) const {
        if (object.type() == osmium::item_type::node) return deleted_.nodes.contains(object.id());
        if (object.type() == osmium::item_type::way) return deleted_.ways.contains(object.id());
        return deleted_.relations.contains(object.id());
    }

    void note_unread(const osmium::OSMObject& object) {
        const auto note = [&](std::vector<std::string>& tags, UnreadTags& all) {
            if (!tags.empty() && all.count == 0) {
                all.example = fmt::format("{} on {} {}", tags.front(),
                                          osmium::item_type_to_name(object.type()), object.id());
            }
            all.count += std::ssize(tags);
            tags.clear();
        };
        note(unread_.limits, extract_.unread_limits);
        note(unread_.conditions, extract_.unread_conditions);
        note(unread_.values, extract_.unread_values);
    }

    void read_pass(osmium::osm_entity_bits::type kinds, Handler handle) {
        osmium::io::Reader reader(file_, kinds, osmium::io::read_meta::no);
        if (reader.header().has_multiple_object_versions()) {
            throw osmium::io_error(tr("it holds changes or history, not a map"));
        }
        const double passes = options_.area ? 3 : 2;
        while (const osmium::memory::Buffer buffer = reader.read()) {
            for (const osmium::OSMObject& object : buffer.select<osmium::OSMObject>()) {
                if (object.visible() && !is_deleted(object)) (this->*handle)(object);
            }
            const double share =
                static_cast<double>(reader.offset()) / static_cast<double>(reader.file_size());
            if (options_.progress) options_.progress((passes_done_ + share) / passes);
        }
        reader.close();
        ++passes_done_;
    }

    const Tags& tags_of(const osmium::OSMObject& object) {
        tags_.pairs.clear();
        for (const osmium::Tag& tag : object.tags())
            tags_.pairs.emplace_back(tag.key(), tag.value());
        return tags_;
    }

    void note_if_inside(const osmium::OSMObject& node) {
        const osmium::Location at = static_cast<const osmium::Node&>(node).location();
        if (at.valid() && options_.area({at.lon(), at.lat()})) nodes_inside_.push_back(node.id());
    }

    void add_way_or_relation(const osmium::OSMObject& object) {
        if (object.type() == osmium::item_type::way) {
            add_way(static_cast<const osmium::Way&>(object));
        } else {
            add_relation(static_cast<const osmium::Relation&>(object));
        }
    }

    void add_way(const osmium::Way& way) {
        const Tags& tags = tags_of(way);
        if (tags.get("highway").empty()) {
            if (is_any(tags.get("route"), {"ferry", "shuttle_train"})) ++extract_.ferries;
            return;
        }
        RawWay raw{way.id()};
        raw.nodes.reserve(way.nodes().size());
        for (const osmium::NodeRef& node : way.nodes()) raw.nodes.push_back(node.ref());
        const auto is_inside = [&](Id id) { return std::ranges::binary_search(nodes_inside_, id); };
        if (options_.area && std::ranges::none_of(raw.nodes, is_inside)) {
            ++extract_.ways_outside_area;
            return;
        }
        raw.street = read_way(tags, unread_);
        note_unread(way);
        if (raw.street && !is_open_to_some(*raw.street)) raw.street.reset();
        extract_.ways.push_back(std::move(raw));
    }

    void add_relation(const osmium::Relation& relation) {
        const Tags& tags = tags_of(relation);
        if (!tags.get("type").starts_with("restriction")) return;
        RawRestriction raw{relation.id(), read_turn_sign(tags, unread_)};
        note_unread(relation);
        for (const osmium::RelationMember& member : relation.members()) {
            const std::string_view role = member.role();
            if (member.type() == osmium::item_type::node && role == "via") {
                raw.via_nodes.push_back(member.ref());
            }
            if (member.type() != osmium::item_type::way) continue;
            if (role == "from") raw.from_ways.push_back(member.ref());
            if (role == "via") raw.via_ways.push_back(member.ref());
            if (role == "to") raw.to_ways.push_back(member.ref());
        }
        extract_.restrictions.push_back(std::move(raw));
    }

    /// A way that comes twice, as in two overlapping extracts joined, counts once.
    void list_nodes() {
        std::vector<RawWay>& ways = extract_.ways;
        if (!std::ranges::is_sorted(ways, {}, &RawWay::id)) {
            std::ranges::sort(ways, {}, &RawWay::id);
        }
        ways.erase(std::ranges::unique(ways, {}, &RawWay::id).begin(), ways.end());
        std::vector<Id>& ids = extract_.node_ids;
        for (const RawWay& way : ways) {
            if (way.street) ids.insert(ids.end(), way.nodes.begin(), way.nodes.end());
        }
        sort_and_thin(ids);
        extract_.places.resize(ids.size());
    }

    /// Nodes mostly come in order, so the search goes on from where the last one ended.
    std::optional<std::size_t> find_next_node(Id id) {
        const std::vector<Id>& ids = extract_.node_ids;
        const bool is_in_step = (next_node_ == 0 || ids[next_node_ - 1] < id) &&
                                (next_node_ == ids.size() || id <= ids[next_node_]);
        if (!is_in_step) next_node_ = std::ranges::lower_bound(ids, id) - ids.begin();
        if (next_node_ == ids.size() || ids[next_node_] != id) return std::nullopt;
        return next_node_++;
    }

    void place_node(const osmium::OSMObject& node) {
        const osmium::Location at = static_cast<const osmium::Node&>(node).location();
        const std::optional<std::size_t> index = find_next_node(node.id());
        if (!index || !at.valid()) return;
        extract_.places[*index] = network::Coordinate{at.x(), at.y()};
        if (node.tags().empty()) return;
        if (const auto barrier = read_barrier(tags_of(node), unread_)) {
            extract_.barriers[node.id()] = *barrier;
        }
        note_unread(node);
    }

    osmium::io::File file_;
    const ImportOptions& options_;
    Extract extract_;
    Tags tags_;
    Unread unread_;
    Deleted deleted_;
    std::vector<Id> nodes_inside_;
    std::size_t next_node_ = 0;
    int passes_done_ = 0;
};

}  // namespace

std::optional<std::size_t> Extract::find_node(Id id) const {
    const auto found = std::ranges::lower_bound(node_ids, id);
    if (found == node_ids.end() || *found != id) return std::nullopt;
    return found - node_ids.begin();
}

const RawWay* Extract::find_way(Id id) const {
    const auto found = std::ranges::lower_bound(ways, id, {}, &RawWay::id);
    return found == ways.end() || found->id != id ? nullptr : &*found;
}

std::string name_of(const std::filesystem::path& file) {
    const std::u8string name = file.u8string();
    return {name.begin(), name.end()};
}

Extract read_extract(const std::filesystem::path& file, const ImportOptions& options) {
    ExtractReader reader(file, options);
    try {
        return reader.run();
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const std::exception& error) {
        // libosmium, protozero and the unpackers share no narrower type.
        throw InputError(
            tr("{}: the extract is damaged or cut short ({}); download or export it again",
               name_of(file), error.what()));
    }
}

}  // namespace rahyab::osm
