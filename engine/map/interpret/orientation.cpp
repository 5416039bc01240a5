#include "engine/map/interpret/orientation.h"

#include "engine/base/core/limits.h"
#include "engine/base/core/statistics.h"
#include "engine/map/interpret/known_programs.h"
#include "engine/map/interpret/names.h"
#include "engine/map/interpret/summary_rows.h"

#include <cctype>
#include <fmt/format.h>

namespace driftmap {

namespace {

bool startsWithCode(std::string_view name, std::initializer_list<std::string_view> prefixes) {
    return std::ranges::any_of(prefixes, [&](std::string_view prefix) {
        const std::size_t digit = name.find_first_not_of("_-. ", prefix.size());
        return name.starts_with(prefix) && digit != std::string_view::npos &&
               std::isdigit(static_cast<unsigned char>(name[digit])) != 0;
    });
}

bool isBarcode(std::string_view name) {
    std::size_t run = 0;
    std::size_t longest = 0;
    for (const char c : name) {
        run = std::string_view("ACGT").find(c) == std::string_view::npos ? 0 : run + 1;
        longest = std::max(longest, run);
    }
    return longest >= 10 && longest <= 32; // longer ones are sequence variants
}

bool isSampleCode(std::string_view name) {
    return isBarcode(name) || startsWithCode(name, {"GSM", "SRR", "ERR", "SRS", "SRX", "TCGA", "GTEX"});
}

bool isGeneCode(std::string_view name) {
    const std::string text = lowered(name);
    return (name.starts_with("ENS") && name.size() >= 15) || name.ends_with("_at") || name.starts_with("k__") ||
           name.starts_with("d__") ||
           startsWithCode(text, {"ilmn", "cg", "fbgn", "wbgene", "nm", "otu", "asv", "zotu", "hsa-mir"});
}

/// Symbols follow no pattern, but any long list of them holds several large families.
bool areGeneSymbols(std::span<const std::string> names) {
    std::set<std::string_view> families;
    for (const std::string& name : names)
        for (const std::string_view family :
             {"rpl", "rps", "slc", "znf", "zfp", "tmem", "cd", "col", "mrpl", "ccl", "psmb", "atp", "eif", "il"})
            if (name.size() < 12 && startsWithCode(lowered(name), {family}))
                families.insert(family);
    return families.size() >= 5;
}

bool mostly(std::span<const std::string> names, bool (*test)(std::string_view)) {
    return !names.empty() && 5 * std::size_t(std::ranges::count_if(names, test)) >= 4 * names.size();
}

const Column* rowNames(const Table& table) {
    const auto found =
        std::ranges::find_if(table.columns, [](const Column& column) { return column.role != Role::Feature; });
    const auto id = std::ranges::find(table.columns, Role::Id, &Column::role);
    if (id != table.columns.end() && !id->cells.empty() && id->cells[0] != "0" && id->cells[0] != "1")
        return &*id;
    return found == table.columns.end() ? nullptr : &*found;
}

/// As a clause, or nothing.
std::string whyRowsAreGenes(const Table& table) {
    for (const Column& column : table.columns) {
        if (column.role == Role::Feature)
            continue;
        const auto first = std::span(column.cells).first(std::min<std::size_t>(column.cells.size(), 1000));
        const bool repeats = 10 * std::set<std::string_view>(first.begin(), first.end()).size() < first.size();
        if (!repeats && (mostly(column.cells, isGeneCode) || areGeneSymbols(column.cells)))
            return fmt::format("its rows are named like genes, probes or taxa, such as {}", excerpt(column.cells[0]));
        const std::vector<std::string> words = wordsOf(column.name);
        if (&column == table.columns.data() && !words.empty() &&
            (lowered(column.name) == "id_ref" ||
             isOneOf(words[0], {"gene", "genes", "geneid", "probe", "probeset", "transcript", "otu", "asv", "taxon",
                                "clade", "hugo", "ensembl"})))
            return fmt::format("its rows are headed {}", excerpt(column.name));
    }
    return {};
}

/// Samples are measured alike. The statistics of a table of results are not.
bool columnsAreAlike(const Table& table, const std::vector<bool>& isSample) {
    std::vector<double> sizes;
    std::size_t signedColumns = 0;
    std::vector<std::size_t> columns = spreadRows(table.codings.size(), 100);
    std::erase_if(columns, [&](std::size_t j) { return !isSample[j]; });
    if (columns.empty())
        return false;
    const std::vector<std::size_t> rows = spreadRows(table.rows, 1000);
    for (const std::size_t j : columns) {
        double size = 0;
        bool negative = false;
        for (const std::size_t i : rows) {
            const double value = table.feature(i, j);
            size += std::isfinite(value) ? std::sqrt(std::abs(value)) : 0;
            negative |= value < 0;
        }
        sizes.push_back(size);
        signedColumns += negative ? 1 : 0;
    }
    const std::vector<std::string> names = table.featureNames();
    const auto isStatistic = [](const std::string& name) {
        return endsInOneOf(name, {"pvalue", "padj", "pval", "val", "fdr", "fc", "change", "stat"});
    };
    const double tail = columns.size() >= 20 ? 0.1 : 0;
    return (5 * signedColumns <= columns.size() || 5 * signedColumns >= 4 * columns.size()) &&
           quantile(sizes, 1 - tail) <= 5 * quantile(sizes, tail) && std::ranges::none_of(names, isStatistic);
}

/// For each feature, whether it could be a sample, and is no fact about the genes.
std::vector<bool> findSamples(const std::vector<std::string>& names, const ReadOptions& options) {
    std::vector<bool> isSample(names.size(), true);
    if (options.rolesAreDecided)
        return isSample;
    for (std::size_t j = 0; j < names.size(); ++j) {
        const bool numbered = names[j].find_first_of("0123456789") != std::string::npos; // as "MW12" may be
        isSample[j] = numbered || options.roleOf(names[j]) == Role::Feature || !isGeneFact(names[j]);
    }
    return isSample;
}

void dropGeneFacts(Table& table, const std::vector<bool>& isSample) {
    std::vector<std::string> facts;
    std::size_t feature = 0;
    for (Column& column : table.columns) {
        if (column.role != Role::Feature)
            continue;
        if (!isSample[feature]) {
            facts.push_back(column.name);
            table.fileRoles[column.name] = column.role = Role::Ignored;
            for (std::size_t i = 0; i < table.rows; ++i)
                column.cells.push_back(table.valueText(i, feature));
        }
        ++feature;
    }
    if (facts.empty())
        return;
    keepFeatures(table, isSample);
    table.notes.push_back({fmt::format("Took as facts about each row, and not as samples: {}.", listed(facts)),
                           {{"features", "", "makes such a column a point"}}});
}

void turnFeatures(Table& table, Table& turned, const Progress& progress) {
    const std::size_t points = table.codings.size();
    if (!table.sparse) {
        const bool plain = std::ranges::count(table.codings, Coding()) == std::ssize(table.codings);
        const auto stored = [&](std::size_t i, std::size_t j) { return table.feature(j, i); };
        turned = plain ? tableOfNumbers(table.features.transposed())
                       : tableOfNumbers(points, table.rows, stored, progress, Precision::Single);
        if (plain && table.exact.empty())
            return;
        turned.exact = ExactValues(points, table.rows);
        const auto keepDigits = [&](std::size_t i, std::size_t) {
            for (std::size_t j = 0; j < table.rows; ++j)
                turned.keepExact(i, j, table.value(j, i));
        };
        parallelFor(points, 1, keepDigits, progress);
        return;
    }
    const SparseRows& sparse = *table.sparse;
    const auto entries = [&](const auto& add) {
        for (std::size_t i = 0; i < sparse.size(); ++i)
            for (std::size_t e = sparse.offsets[i]; e < sparse.offsets[i + 1]; ++e)
                add(sparse.targets[e], i, sparse.weights[e]);
    };
    turned = tableOfNumbers(collectLists(points, entries), table.rows);
}

Table turn(Table table, bool genes, const Progress& progress) {
    requireShape(table.codings.size(), table.rows, {});
    Table turned;
    turnFeatures(table, turned, progress);
    if (const Column* names = rowNames(table))
        for (std::size_t j = 0; j < table.rows; ++j)
            if (!names->cells[j].empty())
                turned.columns[j].name = names->cells[j];
    const std::vector<std::string> ids = table.featureNames();
    turned.pointNoun = mostly(ids, isBarcode) ? "cell" : genes ? "sample" : "column";
    std::vector<Column> labels{{"id", Role::Id, ids}};
    for (const Column& label : table.columnLabels) {
        Column& kept = labels.emplace_back(Column{label.name, Role::Label});
        for (std::size_t j = 0; j < table.columns.size(); ++j)
            if (table.columns[j].role == Role::Feature)
                kept.cells.push_back(j < label.cells.size() ? label.cells[j] : "");
    }
    turned.columns.insert(turned.columns.begin(), labels.begin(), labels.end());
    makeNamesUnique(turned.columns);
    turned.replaced = std::move(table.replaced);
    for (const Column& column : table.columns)
        turned.replaced.insert(column.name);
    turned.fileRoles = std::move(table.fileRoles);
    turned.notes = std::move(table.notes);
    turned.detected = std::move(table.detected);
    turned.detected.emplace_back("transpose", "yes");
    turned.turned = true;
    turned.mayBeLog2 = table.mayBeLog2;
    turned.genes = turned.oneUnit = genes;
    return turned;
}

} // namespace

bool columnsAreGenes(const Table& table) {
    constexpr std::size_t fewestGenes = 50;
    if (table.codings.size() < fewestGenes || table.oneUnit || table.cofactor > 0)
        return false;
    const std::vector<std::string> names = table.featureNames();
    const Column* const rows = rowNames(table);
    return areGeneSymbols(names) || mostly(names, isGeneCode) ||
           (rows && mostly(rows->cells, isBarcode) && !mostly(names, isComponentName));
}

void orient(Table& table, const ReadOptions& options, const Progress& progress) {
    const Answer answer = options.transpose;
    if (answer == Answer::No || (answer == Answer::Auto && (table.genes || table.codings.size() < 3 ||
                                                            table.cofactor > 0 || !table.replaced.empty())))
        return;
    const std::vector<std::string> names = table.featureNames();
    const std::string genes = whyRowsAreGenes(table);
    std::string evidence = table.samplesInColumns;
    if (evidence.empty() && mostly(names, isSampleCode))
        evidence = fmt::format("its columns are named like cells or samples, such as {}", excerpt(names[0]));
    const std::vector<bool> isSample =
        genes.empty() && evidence.empty() ? std::vector(names.size(), true) : findSamples(names, options);
    const bool alike =
        !genes.empty() && columnsAreAlike(table, isSample) && !mostly(names, isComponentName) && !table.oneUnit;
    if (evidence.empty() && alike && std::ranges::count(isSample, true) >= 6)
        evidence = genes + ", and its columns are measured alike";

    if (answer == Answer::Auto && evidence.empty()) {
        if (!genes.empty())
            table.notes.push_back({fmt::format("Each row is a point, though {}.", genes),
                                   {{"transpose", "yes", "makes the columns the points"}}});
        return;
    }
    const bool biological = !table.genes && (!evidence.empty() || !genes.empty());
    dropSummaryRows(table, progress);
    dropGeneFacts(table, isSample);
    table = turn(std::move(table), biological, progress);
    if (answer == Answer::Auto)
        table.notes.push_back({fmt::format("Turned the table so that its columns are the points, since {}.", evidence),
                               {{"transpose", "no", "keeps the rows as the points"}}});
}

} // namespace driftmap
