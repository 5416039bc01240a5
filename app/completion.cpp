#include "app/completion.h"

#include "engine/embedding/settings/presets.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {
namespace {

/// An option's values with spaces between them, "" if it takes a file, and nothing if any text will do.
std::optional<std::string> valuesOf(const CLI::Option& option) {
    std::string type = option.get_type_name();
    if (type.starts_with("OUT") || type.starts_with("FILE") || type.starts_with("FOLDER"))
        return "";
    if (option.check_lname("preset")) {
        type.clear();
        for (const Preset& preset : presets())
            type += std::string(preset.name) + '|';
        type.pop_back();
    }
    if (type.find('|') == std::string::npos)
        return std::nullopt;
    type = type.substr(0, type.find("|opencl:N"));
    std::ranges::replace(type, '|', ' ');
    return type;
}

std::vector<std::string> flagsOf(const CLI::Option& option) {
    std::vector<std::string> flags;
    for (const std::string& name : option.get_snames())
        flags.push_back('-' + name);
    for (const std::string& name : option.get_lnames())
        flags.push_back("--" + name);
    return flags;
}

/// The subcommands, and last the window, under the patterns that match them.
std::vector<std::pair<std::string, const CLI::App*>> commandsOf(const CLI::App& top) {
    std::vector<std::pair<std::string, const CLI::App*>> commands;
    for (const CLI::App* app : top.get_subcommands({}))
        commands.emplace_back(app->get_name(), app);
    commands.emplace_back("*", &top);
    return commands;
}

std::string commandNames(const CLI::App& top) {
    std::string names;
    for (const CLI::App* app : top.get_subcommands({}))
        names += ' ' + app->get_name();
    return names.substr(1);
}

/// Its first sentence, safe within zsh's brackets and single quotes.
std::string zshSummary(const std::string& help) {
    std::string summary;
    for (const char c : help.substr(0, help.find(". ")))
        summary += c == '\''                                                     ? "'\\''"
                   : std::string_view("[]:\\").find(c) == std::string_view::npos ? std::string(1, c)
                                                                                 : std::string{'\\', c};
    return summary;
}

} // namespace

std::string bashCompletion(const CLI::App& top) {
    std::string script = R"(_driftmap() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} offered=
    case ${COMP_WORDS[1]} in
)";
    for (const auto& [pattern, app] : commandsOf(top)) {
        script += fmt::format("    {})\n        case $before in\n", pattern);
        std::vector<std::string> all;
        for (const CLI::Option* option : app->get_options(&CLI::Option::nonpositional)) {
            const std::vector<std::string> flags = flagsOf(*option);
            all.insert(all.end(), flags.begin(), flags.end());
            if (const std::string values = valuesOf(*option).value_or(""); !values.empty())
                script += fmt::format("        {}) offered='{}' ;;\n", fmt::join(flags, " | "), values);
        }
        script +=
            fmt::format("        *) [[ $word == -* ]] && offered='{}' ;;\n        esac ;;\n", fmt::join(all, " "));
    }
    return script + fmt::format(R"script(    esac
    mapfile -t COMPREPLY < <(
        compgen -W "$offered" -- "$word"
        [[ $COMP_CWORD == 1 ]] && compgen -W '{}' -- "$word"
        [[ $offered ]] || compgen -f -- "$word"
    )
}}
complete -o filenames -F _driftmap driftmap
)script",
                                commandNames(top));
}

std::string zshCompletion(const CLI::App& top) {
    std::string script = "#compdef driftmap\ncase $words[2] in\n";
    for (const auto& [pattern, app] : commandsOf(top)) {
        script += fmt::format("{})\n    _arguments", pattern);
        for (const CLI::Option* option : app->get_options(&CLI::Option::nonpositional)) {
            const std::optional<std::string> values = valuesOf(*option);
            const std::string value = option->get_items_expected_max() == 0 ? ""
                                      : !values                             ? ":value: "
                                      : values->empty()                     ? ":file:_files"
                                                                            : ":value:(" + *values + ')';
            for (const std::string& flag : flagsOf(*option))
                script += fmt::format(" \\\n        '*{}[{}]{}'", flag, zshSummary(option->get_description()), value);
        }
        script += app == &top
                      ? fmt::format(R"script( '1: :{{_alternative "commands:command:({})" files:file:_files}}')script",
                                    commandNames(top))
                      : " '*:file:_files'";
        script += " ;;\n";
    }
    return script + "esac\n";
}

} // namespace driftmap
