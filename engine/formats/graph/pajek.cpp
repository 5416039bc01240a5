#include "engine/base/core/limits.h"
#include "engine/formats/graph/graphs.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/records.h"
#include "engine/map/cells/words.h"
#include "engine/map/interpret/graph_builder.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

class PajekReader {
public:
    explicit PajekReader(const TextFile& file) : file_(file), graph_(file.path()) {}

    Table read(const Progress& progress) {
        for (std::string_view rest = file_.text(); !rest.empty();) {
            progress.report(1 - double(rest.size()) / double(file_.text().size()));
            line_ = trimmed(takeLine(rest));
            if (line_.starts_with('*'))
                openSection();
            else if (!line_.empty() && line_[0] != '%')
                readLine();
        }
        Table table = graph_.finish("Pajek");
        if (networks_ > 1)
            table.notes.push_back(fmt::format("The file holds {} networks, and only the first was read.", networks_));
        return table;
    }

private:
    enum class Part { None, Vertices, Edges, Lists, Matrix, Values, Skipped };

    void openSection() {
        std::string_view rest = line_.substr(1);
        const std::string name = lowered(takeWord(rest));
        const Part before = std::exchange(part_, Part::Skipped);
        row_ = 0;
        if (name == "network") {
            part_ = Part::None;
        } else if (name == "partition" || name == "vector") {
            column_ = trimmed(rest).empty() ? name : trimmed(rest);
            part_ = Part::Values;
        } else if (name == "vertices") {
            const std::optional<std::size_t> count = parseCount(takeWord(rest));
            if (!count)
                file_.fail(line_.data(), "*Vertices must be followed by their number.");
            if (before == Part::Values && count == graph_.size())
                part_ = Part::Values;
            else if (before == Part::None && ++networks_ == 1)
                declare(*count, parseCount(takeWord(rest)).value_or(0));
        } else if (networks_ == 1 && (name.starts_with("arcs") || name.starts_with("edges") || name == "matrix")) {
            part_ = name == "matrix" ? Part::Matrix : name.ends_with("list") ? Part::Lists : Part::Edges;
        }
    }

    void declare(std::size_t count, std::size_t firstMode) {
        requireBacked(count, file_.text().size() / 4, file_.path());
        graph_.numberNodes(count);
        firstMode_ = firstMode < count ? firstMode : 0;
        for (Index i = 0; i < count && firstMode_ > 0; ++i)
            graph_.setAttribute(i, "mode", i < firstMode_ ? "1" : "2");
        part_ = Part::Vertices;
    }

    Index vertex(std::string_view word) const {
        const std::size_t number = parseCount(word.substr(word.starts_with('-') ? 1 : 0)).value_or(0);
        if (number < 1 || number > graph_.size())
            file_.fail(line_.data(),
                       fmt::format("{} is not a vertex from 1 to {}.", excerpt(word), grouped(graph_.size())));
        return Index(number - 1);
    }

    void readLine() {
        std::string_view rest = line_;
        if (part_ == Part::None && ++titles_ > 5)
            file_.fail(line_.data(), "a Pajek network must start with *Vertices.");
        if (part_ == Part::Vertices) {
            const Index node = vertex(takeWord(rest));
            if (std::string name = CellCursor(rest, ' ').next().text(); !name.empty())
                graph_.rename(node, std::move(name));
        } else if (part_ == Part::Edges) {
            const Index from = vertex(takeWord(rest));
            const Index to = vertex(takeWord(rest));
            const std::string_view weight = takeWord(rest);
            const bool styled =
                weight.empty() || (std::isalpha(static_cast<unsigned char>(weight[0])) != 0 && !parseNumber(weight));
            graph_.addEdge(from, to, styled ? std::nullopt : std::optional(parseWeight(weight, file_, line_.data())));
        } else if (part_ == Part::Lists) {
            const Index from = vertex(takeWord(rest));
            for (const std::string_view word : splitWords(rest))
                graph_.addEdge(from, vertex(word));
        } else if (part_ == Part::Matrix || part_ == Part::Values) {
            for (const std::string_view word : splitWords(rest))
                readValue(word);
        }
    }

    void readValue(std::string_view word) {
        const std::size_t width = part_ == Part::Values ? 1 : graph_.size() - firstMode_;
        if (row_ >= width * (part_ == Part::Matrix && firstMode_ > 0 ? firstMode_ : graph_.size()))
            file_.fail(line_.data(), "there are more values than the vertices call for.");
        const auto node = Index(row_ / width);
        if (part_ == Part::Values)
            graph_.setAttribute(node, column_,
                                parseNumber(word) >= 9'999'997 && word.starts_with("999999")
                                    ? ""
                                    : std::string(word)); // Pajek's "missing"
        else if (const double weight = parseWeight(word, file_, line_.data()); weight > 0)
            graph_.addEdge(node, Index(firstMode_ + row_ % width), weight);
        ++row_;
    }

    const TextFile& file_;
    GraphBuilder graph_;
    std::string_view line_;
    Part part_ = Part::None;
    std::string column_;
    std::size_t row_ = 0; // the values read in this section
    std::size_t firstMode_ = 0;
    int networks_ = 0;
    int titles_ = 0;
};

} // namespace

Table readPajek(const TextFile& file, const Progress& progress) {
    return PajekReader(file).read(progress);
}

} // namespace driftmap
