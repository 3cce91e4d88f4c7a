// Unpacks a ZIP archive in memory, with GDAL.
#include <cpl_vsi.h>
#include <fmt/format.h>

#include <array>
#include <atomic>
#include <map>
#include <memory>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/base/text.hpp"
#include "geodata/spatial/handles.hpp"
#include "geodata/tables/sheets/builder.hpp"
#include "geodata/tables/sheets/containers.hpp"

namespace rahyab::tables {
namespace {

class ZipArchive {
public:
    explicit ZipArchive(std::string_view bytes) {
        spatial::start_gdal();
        // GDAL remembers an archive's list by its name, so each gets a new one.
        static std::atomic<int> count = 0;
        file_ = fmt::format("/vsimem/rahyab-workbook-{}.zip", ++count);
        auto* start = reinterpret_cast<GByte*>(const_cast<char*>(bytes.data()));
        VSIFCloseL(VSIFileFromMemBuffer(file_.c_str(), start, bytes.size(), FALSE));
        // With a slash at its end, GDAL would not look into folders that have no entry of their
        // own.
        const std::string folder = "/vsizip/" + file_;
        const spatial::GdalList names(VSIReadDirRecursive(folder.c_str()));
        for (char** name = names.get(); name != nullptr && *name != nullptr; ++name) {
            members_.emplace(lower_case(*name), folder + '/' + *name);
        }
    }
    ZipArchive(const ZipArchive&) = delete;
    ZipArchive& operator=(const ZipArchive&) = delete;
    ~ZipArchive() { VSIUnlink(file_.c_str()); }

    bool is_empty() const { return members_.empty(); }

    std::optional<std::string> read(const std::string& name) const {
        const auto member = members_.find(lower_case(name.substr(name.starts_with('/') ? 1 : 0)));
        if (member == members_.end()) return {};
        CPLErrorReset();
        const spatial::Owned<VSILFILE*, VSIFCloseL> part(VSIFOpenL(member->second.c_str(), "rb"));
        // Piece by piece, since a damaged file may claim any size.
        std::string bytes;
        std::array<char, 1 << 16> piece{};
        for (std::size_t size = piece.size(); part && size == piece.size();) {
            size = VSIFReadL(piece.data(), 1, piece.size(), part.get());
            bytes.append(piece.data(), size);
        }
        if (!part || CPLGetLastErrorType() == CE_Failure) {
            refuse_damaged_workbook(tr("a part cannot be unpacked"));
        }
        return bytes;
    }

private:
    std::string file_;
    std::map<std::string, std::string> members_;  ///< GDAL's paths, by name in lower case.
};

}  // namespace

void refuse_container() {
    throw DataError(tr("is damaged, or is no whole .xlsx, .xls or .ods; save or copy it again"));
}

Parts zip_parts(std::string_view bytes) {
    const auto archive = std::make_shared<const ZipArchive>(bytes);
    if (archive->is_empty()) refuse_container();
    return [archive](const std::string& name) { return archive->read(name); };
}

}  // namespace rahyab::tables
