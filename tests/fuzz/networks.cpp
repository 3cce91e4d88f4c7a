// Network files. The length and the checksum are mended first, or no change would get past them.
#include <boost/crc.hpp>

#include <cmath>
#include <cstring>

#include "routing/base/error.hpp"
#include "routing/network/graph/graph.hpp"
#include "routing/network/store/network_file.hpp"
#include "routing/network/store/shape.hpp"
#include "tests/fuzz/fuzz.hpp"

using namespace rahyab;
using namespace rahyab::network;

namespace {

std::string sealed(std::string_view bytes) {
    constexpr std::size_t length_at = 12;
    constexpr std::size_t checksum_at = 20;
    constexpr std::size_t body_at = 24;
    std::string file(bytes);
    if (file.size() < body_at) return file;
    const std::uint64_t length = file.size() - body_at;
    boost::crc_32_type crc;
    crc.process_bytes(&file[body_at], length);
    const std::uint32_t checksum = crc.checksum();
    std::memcpy(&file[length_at], &length, sizeof length);
    std::memcpy(&file[checksum_at], &checksum, sizeof checksum);
    return file;
}

/// A file that is accepted must also be safe to route on.
void drive_on(const std::shared_ptr<const Network>& streets) {
    const Graph graph(streets, usual_vehicle(Profile::truck), by_the_clock(*streets, {}));
    for (Arc arc = 0; arc < graph.arc_count(); ++arc) {
        const Directed street = graph.street(arc);
        const LonLat middle = point_at(*streets, street, graph.metres(arc) / 2);
        expect(std::isfinite(middle.lon + middle.lat), "a street has a middle");
        expect(std::isfinite(relief(*streets, street, 0, graph.metres(arc)).climb),
               "a street has a climb");
        for (const Turn& turn : graph.turns(arc)) expect(turn.seconds >= 0, "a turn takes time");
    }
}

}  // namespace

void try_input(std::string_view bytes) {
    std::shared_ptr<const Network> streets;
    try {
        streets = std::make_shared<const Network>(decode_network(sealed(bytes), "fuzz.rahyab"));
    } catch (const InputError&) {
        return;
    }
    const std::string saved = encode_network(*streets);
    expect(encode_network(decode_network(saved, "saved.rahyab")) == saved,
           "a network is the same after saving and opening");
    drive_on(streets);
}
