#include "engine/base/core/error.h"
#include "engine/formats/graph/graphs.h"
#include "engine/map/cells/words.h"
#include "engine/map/interpret/graph_builder.h"

#include <array>
#include <fmt/format.h>

namespace driftmap {

Table readMetis(const TextFile& file, const Progress& progress) {
    std::vector<std::string_view> lines; // a blank one is a node without neighbors
    for (std::string_view rest = file.text(); !rest.empty();)
        if (const std::string_view line = trimmed(takeLine(rest));
            !line.starts_with('%') && !(line.empty() && lines.empty()))
            lines.push_back(line);
    std::vector<std::size_t> header;
    for (const std::string_view word : splitWords(lines.empty() ? "" : lines[0]))
        header.push_back(parseCount(word).value_or(SIZE_MAX));
    if (header.size() < 2 || header.size() > 4 || std::ranges::count(header, SIZE_MAX) > 0 ||
        (header.size() > 2 && header[2] > 111))
        file.fail(lines.empty() ? file.text().data() : lines[0].data(),
                  "a METIS graph must start with its numbers of nodes and edges.");
    header.resize(4);
    const std::size_t nodes = header[0];
    const bool weighted = header[2] % 10 == 1;
    const std::size_t leading =
        header[2] / 100 + (header[2] / 10 % 10 == 1 ? std::clamp<std::size_t>(header[3], 1, 100) : 0);
    while (lines.size() - 1 > nodes && lines.back().empty())
        lines.pop_back();
    if (lines.size() == nodes) // an editor has trimmed the last node's blank line
        lines.push_back(file.text().substr(file.text().size()));
    if (lines.size() - 1 != nodes)
        file.fail(lines[0].data(), fmt::format("the header promises {}, and {} follow.", counted(nodes, "node"),
                                               counted(lines.size() - 1, "line")));

    GraphBuilder graph(file.path());
    graph.numberNodes(nodes);
    std::array<std::vector<std::tuple<Index, Index, std::optional<double>>>, 2>
        halves; // each edge is listed at both ends
    for (Index i = 0; i < nodes; ++i) {
        progress.report(double(i) / double(nodes));
        std::string_view rest = lines[i + 1];
        for (std::size_t value = 0; value < leading; ++value)
            graph.setAttribute(i, "weight " + std::to_string(value + 1), std::string(takeWord(rest)));
        for (std::string_view word; !(word = takeWord(rest)).empty();) {
            const std::size_t other = parseCount(word).value_or(0);
            if (other < 1 || other > nodes)
                file.fail(word.data(), fmt::format("{} is not a node from 1 to {}.", excerpt(word), grouped(nodes)));
            const auto weight = weighted ? std::optional(parseWeight(takeWord(rest), file, word.data())) : std::nullopt;
            halves[other > i ? 0 : 1].emplace_back(std::min(i, Index(other - 1)), std::max(i, Index(other - 1)),
                                                   weight);
        }
    }
    std::ranges::sort(halves[0]);
    std::erase_if(halves[1], [&](const auto& edge) { return std::ranges::binary_search(halves[0], edge); });
    for (const auto& half : halves)
        for (const auto& [from, to, weight] : half)
            graph.addEdge(from, to, weight);
    Table table = graph.finish("METIS");
    if (const std::size_t found = table.graph->targets.size() / 2; found != header[1])
        table.notes.push_back(
            fmt::format("The header promises {}, and there are {}.", counted(header[1], "edge"), grouped(found)));
    return table;
}

} // namespace driftmap
