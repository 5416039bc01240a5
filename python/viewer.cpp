// The viewer's columns and pages, in the window's colors.
#include "engine/map/exports/viewer.h"
#include "python/binding.h"

namespace driftmap {

namespace {

/// Its JSON, and the color of each point. `numbers` are for a scale of colors, and there may be none.
nb::tuple columnForViewer(const std::string& name, std::vector<std::string> cells, const Given<std::uint32_t, 1>& of,
                          const Given<double, 1>& numbers, bool colored, bool ofGene, std::vector<Argb> ownColors) {
    PointValues values{.title = name, .numbers = {numbers.data(), numbers.data() + numbers.size()}};
    values.ofGene = ofGene;
    values.classColors = std::move(ownColors);
    values.classes.names = std::move(cells);
    values.classes.of.assign(of.data(), of.data() + of.size());
    const auto coloring = colored ? std::make_optional<Coloring>(of.size(), nullptr, values) : std::nullopt;
    const Json json = viewerColumn(name, values.classes, coloring ? &*coloring : nullptr, allIndices(of.size()));
    return nb::make_tuple(json.dump(), arrayOf(coloring ? coloring->colors : std::vector<Argb>(), 1));
}

} // namespace

void bindViewer(nb::module_& module) {
    module.def("viewer_part", viewerPart);
    module.def("class_colors", classColors);
    module.def("viewer_column", columnForViewer);
    module.def("page", [](const std::string& data, const Floats& rows) {
        const Layout layout = Layout::ofRows(spanOf(rows), int(rows.shape(1)));
        Json json = Json::parse(data);
        json["maps"] = {viewerPlaces(layout, {}, allIndices(layout.size()))};
        return pageWithViewer(json);
    });
}

} // namespace driftmap
