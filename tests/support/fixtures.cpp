#include "tests/support/fixtures.h"

#include "app/wording.h"
#include "engine/base/core/statistics.h"
#include "engine/base/kernels/instruction_set.h"

#include "engine/formats/reload.h"
#include "engine/formats/saved/saved_map.h"
#include "engine/map/refresh.h"
#include "engine/map/resume.h"
#include <QTemporaryDir>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <fstream>
#include <sstream>

namespace driftmap {

PreparedDataset::PreparedDataset(Dataset data) : Dataset(std::move(data)), prepared(stagesOf(*this).data()) {
    notes = prepared->notes;
    decided = decidedOptions(*prepared);
}

PreparedDataset loadPrepared(const std::string& path, const ImportOptions& options) {
    return loadCheckedDataset(path, options);
}

Map mapOf(std::shared_ptr<const Dataset> data, Run run) {
    Map map;
    map.data = std::move(data);
    map.setRuns(std::move(run));
    return map;
}

Map reopened(const Map& map) {
    return decodeSavedMap(encodeSavedMap(map, scratchPath("reopened.driftmap")), scratchPath("reopened.driftmap"));
}

Map resume(const Map& saved, const std::string& dataPath) {
    const Dataset read = reloadData(*saved.data, dataPath, false).read;
    const std::optional<Dataset> same = asSaved(*saved.data, read);
    return same ? resumed(saved, *same) : refreshed(saved, read, true).after(saved);
}

Matrix blobRows(std::size_t rows, std::size_t columns, std::size_t groups, float apart, std::uint64_t seed) {
    Random random(seed);
    Matrix centers(groups, columns);
    std::ranges::generate(centers.values(), [&] { return random.normal() * apart / std::sqrt(2 * float(columns)); });
    Matrix result(rows, columns);
    for (std::size_t i = 0; i < rows; ++i)
        for (std::size_t j = 0; j < columns; ++j)
            result(i, j) = centers(i % groups, j) + random.normal();
    return result;
}

std::shared_ptr<const PreparedDataset> datasetOf(Matrix rows, std::size_t groups) {
    Table table = tableOfNumbers(std::move(rows));
    if (groups > 0) {
        table.columns.push_back({"kind", Role::Label});
        for (std::size_t i = 0; i < table.rows; ++i)
            table.columns.back().cells.push_back(fmt::format("blob {}", i % groups));
    }
    ImportOptions options;
    options.scale = Scale::None;
    return std::make_shared<PreparedDataset>(makeDataset(std::move(table), "generated", options));
}

std::shared_ptr<const PreparedDataset> blobs(std::size_t rows, std::size_t columns, std::size_t groups, float apart) {
    return datasetOf(blobRows(rows, columns, groups, apart), groups);
}

std::string blobsCsv(std::size_t rows, std::size_t columns, std::size_t groups) {
    const Matrix values = blobRows(rows, columns, groups, 16);
    std::string csv;
    for (std::size_t j = 0; j < columns; ++j)
        csv += fmt::format("v{},", j + 1);
    csv += "kind\n";
    for (std::size_t i = 0; i < rows; ++i) {
        for (std::size_t j = 0; j < columns; ++j)
            csv += fmt::format("{:.3f},", values(i, j));
        csv += fmt::format("blob {}\n", i % groups);
    }
    return csv;
}

std::shared_ptr<const PreparedDataset> edgeList(const std::string& lines) {
    return std::make_shared<PreparedDataset>(loadDataset(scratchFile("graph.edges", lines), {}));
}

Layout scatter(std::size_t points, int dimensions, float radius, std::uint64_t seed) {
    Layout layout(points, dimensions);
    std::ranges::generate(layout.values(),
                          [random = Random(seed), radius]() mutable { return radius * random.normal(); });
    return layout;
}

NeighborLists neighborsIn(const Space& space, std::size_t k, NeighborSearch search) {
    Settings settings{.neighborSearch = search, .neighbors = int(k + 1)};
    settings.affinity = Affinity::Exponential; // whose lists are no longer than asked for

    return findNeighbors(space, planOf(settings, space.rows().rows()).neighbors, 1).lists;
}

bool useInstructionSet(const std::string& name) {
    limitInstructionSet(name);
#ifdef __aarch64__
    bool supported = name == "neon"; // which every such processor has, so there are no kernels without it
#else
    bool supported = name == "portable";
#endif
#ifdef __x86_64__
    supported |= name == "sse4" && __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("aes");
    supported |= name == "avx2" && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("aes");
    supported |= name == "avx512" && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
#endif
    if (supported && instructionSet() != name)
        QTest::qFail(("The kernels run " + instructionSet() + ", not " + name).c_str(), __FILE__, __LINE__);
    return supported;
}

Settings settingsOf(const std::string& text) {
    Recipe recipe;
    std::istringstream words(text);
    for (std::string word; words >> word;)
        recipe.chosen[word.substr(0, word.find('='))] = word.substr(word.find('=') + 1);
    if (const auto preset = recipe.chosen.extract("preset"))
        recipe.preset = preset.mapped();
    return recipe.settings({DataKind::Table, 1000});
}

Run finishedRun(const std::shared_ptr<const Dataset>& data, const std::string& settings, const std::string& changes) {
    std::vector<PlannedChange> planned;
    std::istringstream words(changes);
    for (std::string word; words >> word;)
        planned.push_back(PlannedChange::parse(word));
    Run run(stagesOf(data), settingsOf(settings));
    complete(run, Script(planned));
    return run;
}

namespace {

/// The squared distance and the number of the point that is `rank` places from point i.
std::pair<float, std::size_t> nearestTo(const Layout& layout, std::size_t i, std::ptrdiff_t rank) {
    std::vector<std::pair<float, std::size_t>> others;
    for (std::size_t j = 0; j < layout.size(); ++j)
        if (j != i)
            others.emplace_back(squaredDistance(layout.at(i), layout.at(j)), j);
    std::nth_element(others.begin(), others.begin() + rank - 1, others.end());
    return others[static_cast<std::size_t>(rank - 1)];
}

} // namespace

double purity(const Layout& layout, std::size_t groups) {
    double pure = 0;
    for (std::size_t i = 0; i < layout.size(); ++i)
        pure += nearestTo(layout, i, 1).second % groups == i % groups ? 1 : 0;
    return pure / double(layout.size());
}

double fill(const Layout& layout) {
    std::vector<float> reaches;
    for (std::size_t i = 0; i < layout.size(); ++i)
        reaches.push_back(nearestTo(layout, i, 10).first);
    return std::sqrt(quantile(reaches, 0.5) * double(layout.size()) / 20) / layout.radius();
}

double relativeError(const Layout& found, const Layout& truth) {
    double error = 0;
    double size = 0;
    for (std::size_t v = 0; v < found.values().size(); ++v) {
        error += std::pow(found.values()[v] - truth.values()[v], 2);
        size += std::pow(truth.values()[v], 2);
    }
    return std::sqrt(error / size);
}

bool isFinite(const Layout& layout) {
    return std::ranges::all_of(layout.values(), [](float value) { return std::isfinite(value); });
}

QString textOf(const Notes& notes) {
    return QString::fromStdString(fmt::format("{}", fmt::join(worded(notes, asFlag), "\n")));
}

std::string scratchPath(const std::string& name) {
    static const QTemporaryDir folder;
    return folder.path().toStdString() + '/' + name;
}

std::string scratchFile(const std::string& name, std::string_view contents) {
    std::ofstream(scratchPath(name), std::ios::binary) << contents;
    return scratchPath(name);
}

std::string contentsOf(const std::string& path) {
    std::ostringstream contents;
    contents << std::ifstream(path, std::ios::binary).rdbuf();
    return contents.str();
}

std::string samplePath(const std::string& name) {
    return qgetenv("DRIFTMAP_TESTS").toStdString() + "/samples/" + name;
}

} // namespace driftmap
