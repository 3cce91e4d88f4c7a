#include "geodata/output/output.hpp"

#include <map>

#include "geodata/base/error.hpp"
#include "geodata/output/formats.hpp"
#include "geodata/tables/rows.hpp"
#include "geodata/tables/text/encoding.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch.hpp"

using namespace rahyab;
using namespace rahyab::tables;
using namespace rahyab::output;
namespace fs = std::filesystem;

namespace {

using Files = std::map<std::string, std::string>;

Files files_in(const fs::path& folder) {
    Files files;
    for (const auto& entry : fs::recursive_directory_iterator(folder)) {
        const std::string name = entry.path().lexically_relative(folder).generic_string();
        if (name != ".rahyab-files") files[name] = entry.is_directory() ? "/" : read_file(entry);
    }
    return files;
}

void replace(const fs::path& folder, const Files& files, const std::vector<fs::path>& inputs = {}) {
    auto output = PendingOutput::folder(folder, inputs);
    for (const auto& [name, bytes] : files) write_file(output.path() / name, bytes);
    output.commit();
}

Layer sample_layer(Shape shape, const Geometry& geometry) {
    return {
        "sample",
        shape,
        {{"id"}, {"name"}, {"way_id", Unit::whole}, {"kg", Unit::real}, {"at", Unit::date_time}},
        {{geometry,
          {"007", "خیابان \"امام\" <1> & co", std::int64_t{12'000'000'000}, 1234.56, 6.5 * 3600},
          "first",
          "#ff8800"},
         {geometry, {"[1]", "=1+1", {}, {}, {}}, "second"}},
        "<qgis/>"};
}

}  // namespace

TEST_CASE("a rerun removes its stale files and leaves the user's") {
    const Scratch folder;
    folder.write("notes.txt", "mine");
    replace(folder.path(),
            {{"plan.gpkg", "1"}, {"routes.shp", "1"}, {"count=2/summary.json", "1"}});
    folder.write("plan.gpkg-wal", "left by QGIS");
    folder.write("routes.qix", "left by QGIS");
    replace(folder.path(), {{"plan.gpkg", "2"}});
    CHECK(files_in(folder.path()) == Files{{"notes.txt", "mine"}, {"plan.gpkg", "2"}});
}

TEST_CASE("without a commit nothing changes, and no folder is left") {
    const Scratch folder;
    folder.write("a.csv", "old");
    write_file(PendingOutput::file(folder / "a.csv").path(), "new");
    write_file(PendingOutput::folder(folder / "deep/er/").path() / "b.csv", "new");
    CHECK(files_in(folder.path()) == Files{{"a.csv", "old"}});
}

TEST_CASE("a commit that fails midway puts the old files back") {
    const Scratch folder;
    replace(folder.path(), {{"a", "old"}, {"stale", "old"}});
    folder.write("z", "a file where a folder is wanted");
    const Files before = files_in(folder.path());
    CHECK_THROWS_AS(replace(folder.path(), {{"a", "new"}, {"b", "new"}, {"z/c", "new"}}),
                    WriteError);
    CHECK(files_in(folder.path()) == before);
}

TEST_CASE("an input is neither replaced nor removed") {
    const Scratch folder;
    replace(folder.path(), {{"visits.csv", "edited"}});
    const std::vector inputs{folder / "visits.csv"};
    CHECK_THROWS_WITH(replace(folder.path(), {{"visits.csv", "new"}}, inputs),
                      mentions("an input"));
    replace(folder.path(), {{"plan.gpkg", "new"}}, inputs);
    CHECK(files_in(folder.path()) == Files{{"plan.gpkg", "new"}, {"visits.csv", "edited"}});
}

TEST_CASE("a list of earlier files cannot reach outside its folder") {
    const Scratch scratch;
    const fs::path outside = scratch.write("keep", "mine");
    fs::create_directory(scratch / "out");
    fs::create_directory_symlink(scratch.path(), scratch / "out/link");
    scratch.write("out/.rahyab-files", "../keep\nlink/keep\n.\n" + outside.string() + "\n");
    replace(scratch / "out", {{"a", "new"}});
    CHECK(read_file(outside) == "mine");
}

TEST_CASE("two runs may write into one folder at once") {
    const Scratch folder;
    auto slow = PendingOutput::file(folder / "slow.csv");
    write_file(slow.path(), "1");
    save_file(folder / "quick.csv", "2");
    slow.commit();
    CHECK(files_in(folder.path()) == Files{{"quick.csv", "2"}, {"slow.csv", "1"}});
}

TEST_CASE("the next run finishes a commit that a kill cut short, and drops one not begun") {
    const Scratch folder;
    replace(folder.path(), {{"a", "new"}, {"b", "old"}, {"stale", "old"}});
    for (const char* stage : {".rahyab-stage-1", ".rahyab-stage-2"}) {
        write_file(folder / stage / "lock", "held");
    }
    write_file(folder / ".rahyab-stage-1/new/b", "new");
    write_file(folder / ".rahyab-stage-1/ready", "stale\n");
    write_file(folder / ".rahyab-stage-2/new/a", "half");
    PendingOutput::folder(folder.path());
    CHECK(files_in(folder.path()) == Files{{"a", "new"}, {"b", "new"}});
}

TEST_CASE("an output behind a link is replaced where it lies") {
    const Scratch folder;
    fs::create_symlink(folder.write("real.csv", "old"), folder / "link.csv");
    save_file(folder / "link.csv", "new");
    CHECK(fs::is_symlink(folder / "link.csv"));
    CHECK(read_file(folder / "real.csv") == "new");
}

TEST_CASE("a layer comes back from each format with its text, numbers and shape") {
    const Line line{{50.8385001, 28.9234002}, {50.84, 28.93}, {50.83, 28.93}};
    const Line ring{line[0], line[2], line[1], line[0]};
    const std::vector<std::pair<Shape, Geometry>> shapes{{Shape::point, {.points = {line[0]}}},
                                                         {Shape::line, {.lines = {line}}},
                                                         {Shape::line, {.lines = {line, ring}}},
                                                         {Shape::polygon, {.polygons = {{ring}}}}};
    const std::string extension = GENERATE("gpkg", "geojson", "shp", "csv");
    for (const auto& [shape, geometry] : shapes) {
        INFO(extension);
        const Scratch folder;
        const Layer layer = sample_layer(shape, geometry);
        save_layer(layer, folder / ("نقشه." + extension));

        const Table table = read_table(folder / ("نقشه." + extension));
        RowReader reader(table);
        REQUIRE(table.rows.size() == 2);
        for (std::size_t index = 0; index < 2; ++index) {
            const Row& row = table.rows[index];
            CHECK(reader.id(row) == layer.features[index].values[0].text);
            CHECK(reader.text(row, table.require("name")) == layer.features[index].values[1].text);
            CHECK(row.geometry.points == geometry.points);
            CHECK(row.geometry.lines == geometry.lines);
            // The ring runs clockwise, as a Shapefile wants it and GeoJSON does not.
            const bool is_turned = extension == "geojson" && shape == Shape::polygon;
            const std::vector<Polygon> turned{{Line(ring.rbegin(), ring.rend())}};
            CHECK(row.geometry.polygons == (is_turned ? turned : geometry.polygons));
        }
        CHECK(reader.number(table.rows[0], table.require("way_id")) == 12e9);
        CHECK(reader.number(table.rows[0], table.require("kg")) == 1234.56);
        CHECK_FALSE(reader.number(table.rows[1], table.require("kg")));
        CHECK_THAT(reader.text(table.rows[0], table.require("at")), mentions("06:30:00"));
        CHECK(fs::exists(folder / "نقشه.qml") == (extension == "geojson" || extension == "shp"));
    }
}

TEST_CASE("KML and GPX name each feature") {
    const Line line{{50.83, 28.92}, {50.84, 28.93}};
    std::vector layers{sample_layer(Shape::line, {.lines = {line}}),
                       sample_layer(Shape::point, {.points = {line[0]}})};
    layers[1].name = "visits";
    const Scratch folder;
    write_layers(layers, Format::kml, folder.path(), "plan");
    write_layers(layers, Format::gpx, folder.path(), "plan");

    for (const auto& [file, layer] : Headings{{"plan.gpx", "tracks"}, {"plan.kml", "sample"}}) {
        const Table table = read_table(folder / file, {.layer = layer});
        REQUIRE(table.rows.size() == 2);
        CHECK(table.rows[0].geometry.lines == std::vector<Line>{line});
        CHECK_THAT(read_file(folder / file), mentions("<name>first</name>"));
        CHECK_THAT(read_file(folder / file), mentions("&lt;1&gt; &amp; co"));
    }
    CHECK(read_table(folder / "plan.gpx", {.layer = "waypoints"}).rows.size() == 2);
    CHECK_THAT(read_file(folder / "plan.kml"), mentions("0088ff</color>"));
    CHECK_THROWS_WITH(read_table(folder / "plan.gpx"), mentions("several layers"));
}

TEST_CASE("GeoJSON winds outer rings counterclockwise and holes clockwise") {
    const Line outer{{0, 0}, {9, 0}, {0, 9}, {0, 0}};
    const Line hole{{1, 1}, {1, 2}, {2, 1}, {1, 1}};
    const Polygon backwards{{outer.rbegin(), outer.rend()}, {hole.rbegin(), hole.rend()}};
    const Scratch folder;
    save_layer(sample_layer(Shape::polygon, {.polygons = {backwards, {outer, hole}}}),
               folder / "area.geojson");
    CHECK(read_table(folder / "area.geojson").rows[0].geometry.polygons ==
          std::vector<Polygon>(2, Polygon{outer, hole}));
}

TEST_CASE("a Shapefile cuts long text between letters and refuses a long field name") {
    const Scratch folder;
    std::string name = "x";
    for (int count = 0; count < 200; ++count) name += "ب";
    Layer layer{"bins", Shape::point, {{"name"}}, {{{.points = {{51, 35}}}, {name}}}};
    save_layer(layer, folder / "bins.shp");
    CHECK(read_file(folder / "bins.cpg") == "UTF-8");
    CHECK(is_utf8(read_file(folder / "bins.dbf").substr(65)));
    CHECK(read_table(folder / "bins.shp").rows[0].cells[0].text == name.substr(0, 253));

    layer.fields[0].name = "street_name";
    CHECK_THROWS_WITH(save_layer(layer, folder / "bins.shp"),
                      mentions("'street_name' is too long"));
}
