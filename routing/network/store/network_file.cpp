// The file is a signature, the version (4 bytes), the body's length (8) and CRC-32 (4), and the
// body: the fields that `transfer` lists, in that order. Numbers are little-endian; text and lists
// follow their length (4 bytes). Released versions are frozen: a new one adds fields to the ends.
#include "routing/network/store/network_file.hpp"

#include <fmt/core.h>
#include <boost/crc.hpp>

#include <algorithm>
#include <bit>
#include <concepts>

#include "geodata/base/language.hpp"
#include "routing/base/error.hpp"
#include "routing/network/store/soundness.hpp"

namespace rahyab::network {
namespace {

static_assert(std::endian::native == std::endian::little);

/// As in PNG, the line ends show up a transfer that took the file for text.
constexpr std::string_view signature = "RAHYAB\r\n";
constexpr std::size_t header_bytes = 24;

/// `Kind`, whether const (for writing) or not (for reading).
template <typename Value, typename Kind>
concept Is = std::same_as<std::remove_const_t<Value>, Kind>;

void transfer(auto& file, Is<Size> auto& size) {
    file(size.tonnes, size.height_m, size.width_m, size.length_m);
}

void transfer(auto& file, Is<SizeRange> auto& range) {
    file(range.measure, range.least, range.most);
}

void transfer(auto& file, Is<WeekSpan> auto& span) {
    file(span.from, span.to, span.doubtful);
}

void transfer(auto& file, Is<Clause> auto& clause) {
    file(clause.access, clause.limit, clause.when.sizes, clause.when.hours, clause.when.to_serve,
         clause.when.doubtful, clause.source);
}

void transfer(auto& file, Is<Rule> auto& rule) {
    file(rule.subject, rule.profiles, rule.directions, rule.clauses);
}

void transfer(auto& file, Is<Way> auto& way) {
    file(way.osm_id, way.name, way.road_class, way.surface, way.link, way.roundabout, way.tunnel,
         way.bridge, way.no_stopping, way.access, way.limit_kmh, way.truck_limit_kmh, way.limits);
    if (file.version < 2) return;
    file(way.name_fa, way.name_en, way.expressway, way.driveway, way.wrong_way, way.rules);
}

void transfer(auto& file, Is<Junction> auto& junction) {
    file(junction.osm_id, junction.barrier);
}

void transfer(auto& file, Is<Barrier> auto& barrier) {
    file(barrier.access, barrier.limits);
    if (file.version >= 2) file(barrier.rules);
}

void transfer(auto& file, Is<Segment> auto& segment) {
    file(segment.way, segment.from, segment.to, segment.first_vertex, segment.vertex_count,
         segment.first_height, segment.height_count, segment.zone, segment.metres, segment.set_kmh,
         segment.closed_to);
    if (file.version >= 2) file(segment.overrides);
}

void transfer(auto& file, Is<Coordinate> auto& vertex) {
    file(vertex.lon, vertex.lat);
}

void transfer(auto& file, Is<Restriction> auto& restriction) {
    file(restriction.osm_id, restriction.only, restriction.profiles, restriction.approach,
         restriction.exits);
    if (file.version >= 2) file(restriction.rules);
}

void transfer(auto& file, Is<Omission> auto& omission) {
    file(omission.what, omission.count);
}

void transfer(auto& file, Is<Network> auto& network) {
    file(network.driving_side, network.ways, network.junctions, network.barriers, network.segments,
         network.vertices, network.heights, network.restrictions, network.zones, network.omissions);
    if (file.version >= 2) file(network.has_few_rules);
}

template <typename Value>
concept Number = std::is_arithmetic_v<Value> || std::is_enum_v<Value>;

template <typename Value>
concept Growing = requires(Value list) {
    list.clear();
};

class Writer {
public:
    static constexpr std::uint32_t version = network_file_version;
    std::string bytes;

    void operator()(const auto&... values) { (write(values), ...); }

private:
    template <typename Value>
    void write(const Value& value) {
        if constexpr (Number<Value>) {
            bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
        } else if constexpr (std::ranges::range<Value>) {
            if constexpr (Growing<Value>) write(static_cast<std::uint32_t>(value.size()));
            for (const auto& item : value) write(item);
        } else {
            transfer(*this, value);
        }
    }
};

/// Past the end it reads zeros, and says so afterwards.
class Reader {
public:
    explicit Reader(std::string_view bytes, std::uint32_t file_version = network_file_version)
        : version(file_version), rest_(bytes) {}

    const std::uint32_t version;

    void operator()(auto&... values) { (read(values), ...); }
    bool used_exactly() const { return rest_.empty() && !overrun_; }

private:
    template <typename Value>
    void read(Value& value) {
        if constexpr (std::same_as<Value, bool>) {
            value = next<std::uint8_t>() != 0;
        } else if constexpr (Number<Value>) {
            value = next<Value>();
        } else if constexpr (Growing<Value>) {
            // Growing item by item keeps a false length from taking all memory.
            for (auto count = next<std::uint32_t>(); count > 0 && !overrun_; --count) {
                value.push_back({});
                read(value.back());
            }
        } else if constexpr (std::ranges::range<Value>) {
            for (auto& item : value) read(item);
        } else {
            transfer(*this, value);
        }
    }

    template <typename Value>
    Value next() {
        Value value{};
        overrun_ = overrun_ || rest_.size() < sizeof value;
        if (overrun_) return value;
        rest_.copy(reinterpret_cast<char*>(&value), sizeof value);
        rest_.remove_prefix(sizeof value);
        return value;
    }

    std::string_view rest_;
    bool overrun_ = false;
};

std::uint32_t checksum(std::string_view bytes) {
    boost::crc_32_type crc;
    crc.process_bytes(bytes.data(), bytes.size());
    return crc.checksum();
}

[[noreturn]] void refuse_damaged(std::string_view file, std::string_view cause) {
    throw InputError(
        tr("{}: the network file is damaged ({}); import the map again to make a new one", file,
           cause));
}

Reader checked_body(std::string_view bytes, std::string_view file) {
    if (!bytes.starts_with(signature)) refuse_damaged(file, tr("it does not start as one"));
    if (bytes.size() < header_bytes) refuse_damaged(file, tr("it is cut short"));
    std::uint32_t version = 0;
    std::uint64_t length = 0;
    std::uint32_t stated_checksum = 0;
    Reader(bytes.substr(signature.size()))(version, length, stated_checksum);
    if (version > network_file_version) {
        throw InputError(
            tr("{}: the network file is of version {}, from a newer Rahyab; this one reads up to "
               "version {}. Update Rahyab, or import the map again",
               file, version, network_file_version));
    }
    const std::string_view body = bytes.substr(header_bytes);
    if (body.size() < length) refuse_damaged(file, tr("it is cut short"));
    if (version == 0 || body.size() > length || checksum(body) != stated_checksum) {
        refuse_damaged(file, tr("its checksum does not match"));
    }
    return Reader(body, version);
}

}  // namespace

bool starts_as_network_file(std::string_view bytes) {
    return bytes.starts_with(signature);
}

std::string encode_network(const Network& network) {
    Writer body;
    body(network);
    Writer header{std::string(signature)};
    header(network_file_version, static_cast<std::uint64_t>(body.bytes.size()),
           checksum(body.bytes));
    return header.bytes + body.bytes;
}

Network decode_network(std::string_view bytes, std::string_view file) {
    Network network;
    Reader reader = checked_body(bytes, file);
    network.has_few_rules = reader.version == 1;
    reader(network);
    if (!reader.used_exactly()) refuse_damaged(file, tr("its parts do not add up"));
    if (const auto flaw = find_flaw(network)) refuse_damaged(file, *flaw);
    return network;
}

}  // namespace rahyab::network
