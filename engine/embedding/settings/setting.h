// One setting: what it is called, what it allows, and what a change to it invalidates.
#pragma once

#include "driftmap/settings.h"

#include <string>
#include <string_view>
#include <vector>

namespace driftmap {

/// What the input is, which decides the settings that have a meaning.
enum class DataKind { Table, Graph, Distances, Neighbors };

/// The stages of a run, in order. A change redoes the stage that it names, and those that build on it.
enum class Stage {
    Run, ///< the whole run: the setting cannot change midway
    Preparation,
    Space,
    Neighbors,
    BroadShape,
    Affinities,
    Start,
    Forces,
    Schedule, ///< nothing but how long the run is, or where it runs
};

/// Where a setting belongs in the panel and in the help.
enum class Section { Difference, Number, Advanced };

/// Reads and writes a field of Settings as a number: a choice as its place in the list, and "auto" as NaN.
struct Field {
    double (*get)(const Settings&);
    void (*set)(Settings&, double);
    bool integer;
    bool allowsAuto;
};

/// A setting has an effect only while another has one of some values.
struct Need {
    std::string_view name;
    std::vector<std::string_view> values;
};

/// In place of a Field, for a setting that is a list. A text that is parsed changes only the entries that it names.
struct ListField {
    std::string (*text)(const Settings&);
    void (*parse)(Settings&, std::string_view);
    std::string (*textOfChange)(const Settings& before, const Settings& after);
    std::string_view syntax; ///< for the help
};

struct Setting {
    std::string_view name;
    std::string_view title;
    std::string_view help;
    Field field{};
    Stage stage;
    Section section;
    std::vector<std::string_view> choices{}; ///< empty for a number
    double minimum = 0;
    double maximum = 0;
    std::string_view tsne{}; ///< for a difference: t-SNE's value
    std::string_view umap{}; ///< for a difference: UMAP's value
    std::vector<Need> needs{};
    const ListField* list = nullptr;
    bool blends = false; ///< any number from 0 to 1 lies between its first two choices

    std::string text(const Settings& settings) const;
    /// Throws UsageError, saying what is allowed.
    void parse(Settings& settings, std::string_view value) const;
    /// The text that, when parsed, leads from `before` to `after`.
    std::string textOfChange(const Settings& before, const Settings& after) const;
    void copy(const Settings& from, Settings& to) const;
    /// Whether the value is this choice, or a blend of it with another.
    bool partakesOf(const Settings& settings, std::string_view choice) const;
    /// Whether the field can take this value, with "auto" as NaN.
    bool allows(double value) const;
    /// "on or off", "a whole number from 2 to 500".
    std::string allowed() const;
};

} // namespace driftmap
