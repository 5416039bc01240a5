#include "engine/formats/text/declarations.h"

#include "engine/map/cells/records.h"
#include "engine/map/interpret/names.h"

namespace driftmap {

namespace {

std::vector<std::string> cellTexts(std::string_view line, char separator) {
    std::vector<std::string> texts;
    for (const Cell& cell : splitCells(line, separator))
        texts.push_back(cell.text());
    return texts;
}

/// Three rows: names, types and flags.
bool readOrange(Declarations& declared, char separator) {
    std::string_view rest = declared.body;
    const std::vector<std::string> names = cellTexts(takeLine(rest), separator);
    std::vector<std::string> types = cellTexts(takeLine(rest), separator);
    std::vector<std::string> flags = cellTexts(takeLine(rest), separator);
    const auto isNumeric = [](const std::string& type) { return type == "c" || type == "continuous"; };
    const auto isType = [&](const std::string& type) {
        return isNumeric(type) || isOneOf(type, {"d", "discrete", "s", "string", "t", "time", "text"});
    };
    const auto isFlag = [](const std::string& flag) {
        return flag.empty() || flag.find('=') != std::string::npos ||
               isOneOf(flag, {"class", "c", "meta", "m", "ignore", "i", "weight", "w"});
    };
    const auto listsValues = [](const std::string& type) {
        return type.empty() || type.find(' ') != std::string::npos;
    };
    if (names.size() < 2 || types.size() > names.size() || flags.size() > names.size() ||
        !std::ranges::all_of(flags, isFlag) || std::ranges::none_of(types, isType) ||
        !std::ranges::all_of(types, [&](const std::string& type) { return isType(type) || listsValues(type); }))
        return false;
    types.resize(names.size());
    flags.resize(names.size());
    for (std::size_t j = 0; j < names.size(); ++j) {
        const std::string word = flags[j].substr(0, flags[j].find(' '));
        const char flag = word.empty() || word.find('=') != std::string::npos ? ' ' : word[0];
        if (flag == 'c' && declared.label.empty())
            declared.label = names[j];
        if (flag == 'i' || flag == 'w')
            declared.roles.emplace_back(Role::Ignored);
        else if (flag == ' ' && isNumeric(types[j]))
            declared.roles.emplace_back(Role::Feature);
        else if (flag == 'c' || isNumeric(types[j]) || types[j].starts_with('d') ||
                 types[j].find(' ') != std::string::npos)
            declared.roles.emplace_back(Role::Label);
        else
            declared.roles.push_back(flag == 'm' ? std::optional(Role::Label) : std::nullopt);
    }
    declared.names = names;
    declared.body = rest;
    declared.options.header = Answer::No;
    declared.options.separator = separator == ',' ? Separator::Comma : Separator::Tab;
    return true;
}

/// Lines that start with !Sample_ describe the table's columns.
void readSeriesMatrix(Declarations& declared) {
    for (std::string_view rest = declared.body; !rest.empty();) {
        const std::string_view line = takeLine(rest);
        if (line.starts_with("!series_matrix_table_begin")) {
            declared.body = rest.substr(0, rest.rfind("!series_matrix_table_end"));
            break;
        }
        const bool trait = line.starts_with("!Sample_characteristics");
        if (!trait && !line.starts_with("!Sample_title") && !line.starts_with("!Sample_source_name"))
            continue;
        Column label{{}, Role::Label, cellTexts(line, '\t')};
        label.name = label.cells[0].substr(std::string_view("!Sample_").size());
        if (const std::size_t colon = trait && label.cells.size() > 1 ? label.cells[1].find(": ") : std::string::npos;
            colon != std::string::npos) {
            label.name = label.cells[1].substr(0, colon);
            for (std::string& cell : label.cells)
                cell.erase(0, cell.starts_with(label.name + ": ") ? colon + 2 : 0);
        }
        declared.columnLabels.push_back(std::move(label));
    }
    declared.mayBeLog2 = true;
    declared.samplesInColumns = "it is a series matrix from GEO";
    declared.options.separator = Separator::Tab;
    declared.options.header = Answer::Yes;
    declared.roles = {Role::Id};
}

} // namespace

Declarations::Declarations(const TextFile& file, ReadOptions chosen) : body(file.text()), options(std::move(chosen)) {
    if (options.skip > 0 || options.header != Answer::Auto)
        return;
    std::string_view rest = body;
    const std::string_view first = takeLine(rest);
    if (first.starts_with("!Series_") || first.starts_with("!series_matrix")) {
        readSeriesMatrix(*this);
    } else if (trimmed(first) == "#1.2") {
        takeLine(rest); // the counts of rows and columns
        body = rest;
        samplesInColumns = "it is a GCT file";
        roles = {Role::Id, Role::Ignored};
        options.header = Answer::Yes;
    } else if (first.starts_with("#OTU ID") || rest.starts_with("#OTU ID")) {
        body = (first.starts_with("#OTU ID") ? body : rest).substr(1);
        samplesInColumns = "it is a feature table from QIIME";
        roles = {Role::Id};
        options.header = Answer::Yes;
    } else if (first.starts_with("#FID") || first.starts_with("#IID")) {
        body.remove_prefix(1);
        roles = {Role::Label, Role::Id};
        roles.erase(roles.begin(), roles.begin() + (first[1] == 'I' ? 1 : 0));
        options.header = Answer::Yes;
    } else if (lowered(file.path()).find(".eigenvec") != std::string::npos && !first.starts_with("FID")) {
        names = {"FID", "IID"};
        for (std::size_t j = 2, width = splitCells(first, ' ').size(); j < width; ++j)
            names.push_back("PC" + std::to_string(j - 1));
        roles = {Role::Label, Role::Id};
        options.header = Answer::No;
    } else if (!readOrange(*this, '\t')) {
        readOrange(*this, ',');
    }
}

} // namespace driftmap
