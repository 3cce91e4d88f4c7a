// `rahyab check`: shows how a scenario's tables are understood, and which rows are doubtful.
#include "plugin/app/check/check.hpp"
#include "geodata/base/language.hpp"

#include <cstdio>

#include "geodata/base/text.hpp"
#include "plugin/app/base/console.hpp"
#include "plugin/app/base/terminal.hpp"
#include "plugin/cli/command.hpp"

namespace rahyab::cli {
namespace {

class Check : public Command {
public:
    std::vector<Option> options() override {
        return {{"SCENARIO", &request_.scenario, tr("The scenario file (.toml)"), true},
                {"-o,--output", &request_.folder, tr("A folder for the layer of doubtful rows")},
                {"--format", &request_.formats,
                 tr("Any of gpkg, geojson, shp, csv, kml and gpx, with commas; gpkg by default")},
                {"--strict", &strict_, tr("End with status 3 if any row is doubtful")}};
    }

    int run() override {
        const std::size_t doubtful = check::run_check(request_, [](const std::string& text) {
            end_progress();
            put_text(stdout, text);
        });
        if (!request_.folder.empty()) show_note(tr("wrote {}", to_utf8(request_.folder)));
        return strict_ && doubtful > 0 ? exit_unserved : exit_done;
    }

private:
    check::CheckRequest request_;
    bool strict_ = false;
};

const Registered<Check> check_command("check",
                                      for_tr("Read a scenario's tables and list doubtful rows"));

}  // namespace
}  // namespace rahyab::cli
