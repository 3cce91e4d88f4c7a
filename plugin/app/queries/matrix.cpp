#include "plugin/app/queries/matrix.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fstream>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/output/output.hpp"
#include "plugin/app/base/console.hpp"
#include "routing/base/error.hpp"
#include "routing/network/queries/distances.hpp"

namespace rahyab::queries {
namespace {

/// They take 800 MB of memory, and about 3 GB as text.
constexpr std::size_t most_pairs = 100'000'000;
constexpr std::size_t flush_bytes = 1 << 20;
constexpr std::size_t most_warnings = 10;

/// One side of the table.
struct Side {
    std::vector<std::string> cells;  ///< The ids, ready for CSV.
    std::vector<LonLat> points;
    std::vector<network::Endpoint> endpoints;
    std::vector<std::string> faults;
};

Side locate_all(const QueryContext& context, const std::vector<tables::NamedPoint>& points) {
    Side side;
    for (const auto& [id, at] : points) {
        Located located = context.locate(at);
        side.cells.push_back(csv_cell(id));
        side.points.push_back(at);
        side.endpoints.push_back(std::move(located.positions));
        side.faults.push_back(located.fault.empty() ? "" : tr("point {} {}", id, located.fault));
    }
    return side;
}

void warn_of_faults(const Side& from, const Side& to) {
    std::vector<std::string> faults = from.faults;
    if (to.faults != from.faults) faults.insert(faults.end(), to.faults.begin(), to.faults.end());
    std::erase(faults, "");
    for (std::size_t index = 0; index < std::min(faults.size(), most_warnings); ++index) {
        show_warning(faults[index]);
    }
    if (faults.size() > most_warnings) {
        show_warning(tr("so are {} more points", faults.size() - most_warnings));
    }
}

/// A comma and the value to one decimal; several times quicker than general formatting.
void add_tenths(std::string& text, double value) {
    std::array<char, 32> cell{','};
    char* end = cell.data() + 1;
    if (std::isfinite(value)) {
        const long long tenths = std::llround(value * 10);
        end = std::to_chars(end, end + 24, tenths / 10).ptr;
        *end++ = '.';
        *end++ = static_cast<char>('0' + tenths % 10);
    }
    text.append(cell.data(), end - cell.data());
}

class MatrixWriter {
public:
    MatrixWriter(const MatrixRequest& request, const Side& from, const Side& to,
                 const network::Table& table, bool with_reasons)
        : request_(request), from_(from), to_(to), table_(table), with_reasons_(with_reasons) {}

    /// Whether all of it was written.
    bool write(const std::filesystem::path& file) {
        std::ofstream stream(file, std::ios::binary);
        add_header();
        const std::size_t rows = from_.cells.size();
        for (std::size_t row = 0; row < rows && stream; ++row) {
            request_.square ? add_square_row(row) : add_long_rows(row);
            if (text_.size() < flush_bytes && row + 1 < rows) continue;
            stream.write(text_.data(), std::ssize(text_));
            text_.clear();
            show_progress(static_cast<double>(row) / static_cast<double>(rows),
                          tr("Writing the table"));
        }
        stream.close();
        return !stream.fail();
    }

private:
    void add_header() {
        text_ = request_.square ? "id" : "from_id,to_id,dist_m,time_s";
        if (request_.square) {
            for (const std::string& id : to_.cells) text_ += ',' + id;
        }
        if (request_.straight) text_ += ",straight_m,detour";
        if (with_reasons_ && !request_.square) text_ += ",reason";
        text_ += '\n';
    }

    void add_square_row(std::size_t row) {
        const std::vector<float>& values =
            request_.minimise == network::Measure::time ? table_.seconds : table_.amounts;
        const std::size_t columns = to_.cells.size();
        text_ += from_.cells[row];
        for (const float value : std::span(values).subspan(row * columns, columns)) {
            add_tenths(text_, value);
        }
        text_ += '\n';
    }

    void add_long_rows(std::size_t row) {
        if (request_.paired) {
            add_pair(row, row, row);
            return;
        }
        const std::size_t columns = to_.cells.size();
        for (std::size_t end = 0; end < columns; ++end) add_pair(row, end, row * columns + end);
    }

    void add_pair(std::size_t start, std::size_t end, std::size_t cell) {
        const double metres = table_.amounts[cell];
        text_.append(from_.cells[start]).append(1, ',').append(to_.cells[end]);
        add_tenths(text_, metres);
        add_tenths(text_, table_.seconds[cell]);
        if (request_.straight) {
            const double straight = network::metres_between(from_.points[start], to_.points[end]);
            add_tenths(text_, straight);
            text_ +=
                std::isfinite(metres / straight) ? fmt::format(",{:.3f}", metres / straight) : ",";
        }
        if (with_reasons_) text_ += std::isfinite(metres) ? "," : ',' + reason(start, end);
        text_ += '\n';
    }

    std::string reason(std::size_t start, std::size_t end) const {
        const std::string& fault =
            from_.faults[start].empty() ? to_.faults[end] : from_.faults[start];
        return fault.empty() ? tr("no legal way leads there") : csv_cell(fault);
    }

    const MatrixRequest& request_;
    const Side& from_;
    const Side& to_;
    const network::Table& table_;
    bool with_reasons_;
    std::string text_;
};

void check_size(const MatrixRequest& request) {
    const std::size_t rows = request.from.size();
    const std::size_t columns = request.to.size();
    if (request.paired && rows != columns) {
        throw InputError(
            tr("--paired needs tables of one length, but --from has {} points and --to has {}",
               rows, columns));
    }
    if (!request.paired && rows * columns > most_pairs) {
        throw InputError(tr(
            "{} x {} points are more than the limit of {} million pairs; split --from into parts",
            rows, columns, most_pairs / 1'000'000));
    }
}

}  // namespace

MatrixReport write_matrix(const QueryContext& context, const MatrixRequest& request,
                          const std::filesystem::path& file) {
    check_size(request);
    auto output = output::PendingOutput::file(file);
    const Side from = locate_all(context, request.from);
    const Side to = locate_all(context, request.to);
    warn_of_faults(from, to);

    const auto progress = [](double share) { show_progress(share, tr("Finding the ways")); };
    progress(0);
    const network::Table table = distances(context.pace(), {from.endpoints,
                                                            to.endpoints,
                                                            request.paired,
                                                            {request.minimise},
                                                            context.depart().value_or(0),
                                                            request.threads,
                                                            progress});
    const std::size_t unreachable =
        std::ranges::count_if(table.amounts, [](float metres) { return !std::isfinite(metres); });

    if (!MatrixWriter(request, from, to, table, unreachable > 0).write(output.path())) {
        throw WriteError(
            tr("{}: the table could not be written; the disk may be full", to_utf8(file)));
    }
    if (!request.square && extension_of(file) == "csv") {
        // By this QGIS keeps ids and reasons as text, and sorts the figures as numbers.
        output::write_file(
            std::filesystem::path(output.path()).replace_extension(".csvt"),
            fmt::format("String,String,Real,Real{}{}\n", request.straight ? ",Real,Real" : "",
                        unreachable > 0 ? ",String" : ""));
    }
    output.commit();
    end_progress();
    return {table.amounts.size(), unreachable};
}

}  // namespace rahyab::queries
