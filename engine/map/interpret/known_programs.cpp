#include "engine/map/interpret/known_programs.h"

#include "engine/map/interpret/names.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

using RoleGuesses = std::vector<std::optional<RoleGuess>>;

/// Programs put their own columns at either end, so the middle of a very wide table is not looked at.
bool isNearAnEnd(std::size_t j, std::size_t width) {
    constexpr std::size_t reach = 3000;
    return j < reach || j + reach >= width;
}

std::optional<std::size_t> firstMatch(const std::vector<std::string>& phrases, std::string_view pattern) {
    const auto found =
        std::ranges::find_if(phrases, [&](const std::string& phrase) { return matchesPattern(phrase, pattern); });
    return found == phrases.end() ? std::nullopt : std::optional(std::size_t(found - phrases.begin()));
}

bool showsSigns(const KnownProgram& program, const std::vector<std::string>& phrases) {
    return std::ranges::all_of(program.signs,
                               [&](std::string_view sign) { return firstMatch(phrases, sign).has_value(); });
}

/// Which columns belong to the program's best family of samples. Empty if the table has no such family.
std::vector<bool> sampleFamily(const KnownProgram& program, const Table& table, std::span<const ColumnSample> samples) {
    constexpr std::ptrdiff_t fewestSamples = 3;
    for (const std::string_view family : program.samples) {
        std::vector<bool> members;
        for (std::size_t j = 0; j < samples.size(); ++j) {
            std::string name = lowered(table.columns[j].name);
            std::ranges::replace_if(
                name, [](char c) { return c == '.' || c == '_'; }, ' '); // as R renames them
            members.push_back(samples[j].holdsNumbers() && matchesPattern(name, family));
        }
        if (std::ranges::count(members, true) >= fewestSamples)
            return members;
    }
    return {};
}

/// `roles`, with what this program adds to them.
RoleGuesses withExporter(RoleGuesses roles, const KnownProgram& program, const Table& table,
                         std::span<const ColumnSample> samples, const std::vector<std::string>& phrases) {
    const std::vector<bool> family = sampleFamily(program, table, samples);
    for (std::size_t j = 0; j < roles.size(); ++j) {
        if (roles[j] || samples[j].holdsVectors())
            continue;
        const bool numbers = samples[j].holdsNumbers();
        const bool label = matchesPattern(phrases[j], program.labels);
        const auto give = [&](Role role) {
            roles[j] = RoleGuess{role, numbers ? fmt::format("comes from {}", program.name) : ""};
        };
        if (matchesPattern(phrases[j], program.id))
            give(Role::Id);
        else if (label || matchesPattern(phrases[j], program.bookkeeping))
            give(label && numbers ? Role::Label : Role::Ignored);
        else if (!family.empty() && !family[j] && (numbers || j > 0))
            give(Role::Ignored);
    }
    return roles;
}

std::size_t numbersLeft(const RoleGuesses& roles, const Table& table, std::span<const ColumnSample> samples) {
    std::size_t count = 0;
    for (std::size_t j = 0; j < roles.size() && count < 100; ++j) {
        if (samples[j].holdsVectors())
            count += samples[j].vectorLength;
        else if (!roles[j] && samples[j].holdsNumbers() && !isKnownName(table.columns[j].name))
            ++count;
    }
    return count;
}

} // namespace

std::size_t countSubheadings(const std::vector<std::string>& names, std::span<const std::vector<std::string>> below) {
    std::vector<std::string> phrases;
    for (std::size_t j = 0; j < names.size(); ++j)
        phrases.push_back(isNearAnEnd(j, names.size()) ? phraseOf(names[j]) : "");
    for (const KnownProgram& program : knownPrograms()) {
        if (program.subheadings == 0 || !showsSigns(program, phrases))
            continue;
        // The first sign is a date or a number in every row of data.
        const std::size_t j = firstMatch(phrases, program.signs[0]).value_or(0);
        const auto isHeading = [&](const std::vector<std::string>& cells) {
            if (!program.subheadingCell.empty() && std::ranges::count(cells, program.subheadingCell) == 0)
                return false;
            return j < cells.size() &&
                   (cells[j].starts_with('{') || cells[j].find_first_of("0123456789") == std::string::npos);
        };
        std::size_t count = 0;
        while (count < std::min(program.subheadings, below.size()) && isHeading(below[count]))
            ++count;
        return count;
    }
    return 0;
}

RoleGuesses applyKnownPrograms(Table& table, std::span<const ColumnSample> samples, const ReadPlan& plan) {
    RoleGuesses roles(samples.size());
    std::vector<std::string> phrases;
    for (std::size_t j = 0; j < samples.size(); ++j)
        phrases.push_back(isNearAnEnd(j, samples.size()) ? phraseOf(table.columns[j].name) : "");
    std::string turner;
    for (const KnownProgram& program : knownPrograms()) {
        if (!showsSigns(program, phrases) || (program.confirms && !program.confirms(table, samples)))
            continue;
        RoleGuesses more = withExporter(roles, program, table, samples, phrases);
        if (!program.yields || numbersLeft(more, table, samples) >= 2)
            roles = std::move(more);
        if (!sampleFamily(program, table, samples).empty() || program.samplesInColumns)
            turner = program.name;
    }
    turner = plan.decide("samples-from", [&] { return turner; });
    if (!turner.empty() && table.samplesInColumns.empty())
        table.samplesInColumns = "it comes from " + turner;
    return roles;
}

} // namespace driftmap
