#include "app/command_line.h"

#include "app/completion.h"
#include "app/console.h"
#include "engine/base/core/error.h"
#include "engine/base/platform/paths.h"
#include "engine/embedding/settings/presets.h"
#include "engine/map/cells/records.h"
#include "engine/map/cells/words.h"
#include "engine/media/models.h"

#include <CLI/CLI.hpp>
#include <filesystem>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <set>
#include <sstream>

namespace driftmap {

namespace {

/// Puts each option's help under it, wrapped to a terminal's width.
class Formatter : public CLI::Formatter {
public:
    std::string make_option(const CLI::Option* option, bool positional) const override {
        constexpr std::size_t width = 74;
        std::string text = "  " + make_option_name(option, positional);
        if (const std::string type = option->get_type_name(); option->get_items_expected_max() > 0 && !positional)
            text += ' ' + type.substr(0, type.find(":INT"));
        for (std::string_view rest = option->get_description(); !rest.empty();) {
            const std::size_t length = rest.size() <= width ? rest.size() : rest.rfind(' ', width);
            text += fmt::format("\n      {}", rest.substr(0, length));
            rest = trimmed(rest.substr(std::min(length, rest.size())));
        }
        return text + '\n';
    }
};

CLI::Option* addText(CLI::App& app, const std::string& name, const std::string& type, const std::string& help,
                     const std::function<void(const std::string&)>& take) {
    return app.add_option_function<std::string>(name, take, help)->type_name(type);
}

/// An option that may be repeated.
CLI::Option* addEach(CLI::App& app, const std::string& name, const std::string& type, const std::string& help,
                     const std::function<void(const std::string&)>& take) {
    const auto takeAll = [take](const std::vector<std::string>& values) { std::ranges::for_each(values, take); };
    return app.add_option_function<std::vector<std::string>>(name, takeAll, help)
        ->type_name(type)
        ->allow_extra_args(false)
        ->take_all();
}

/// `choices` are in the order of the enumeration.
template <typename Target>
CLI::Option* addChoice(CLI::App& app, const std::string& name, Target& target, const std::vector<std::string>& choices,
                       const std::string& help) {
    return addText(app, name, fmt::format("{}", fmt::join(choices, "|")), help, [=, &target](const std::string& value) {
        const auto found = std::ranges::find(choices, value);
        if (found == choices.end())
            throw UsageError(
                fmt::format("{} must be one of {}, not {}.", name, fmt::join(choices, ", "), excerpt(value)));
        target = static_cast<Target>(found - choices.begin());
    });
}

/// New rows are prepared as their map was, so only the options for reading `fileAlone` apply to them.
void addImportOptions(CLI::App& app, ImportOptions& options, bool fileAlone = false) {
    const std::set<std::string_view> ofMap{"input", "weight",  "ignore", "features", "rows",   "where", "over",
                                           "dates", "missing", "scale",  "cofactor", "counts", "pca"};
    app.option_defaults()->group("Reading");
    for (const ImportOption& option : importOptions()) {
        if (fileAlone && ofMap.contains(option.name))
            continue;
        const std::string flag = "--" + std::string(option.name);
        const std::string type =
            option.choices.empty() ? std::string(option.type) : fmt::format("{}", fmt::join(option.choices, "|"));
        if (option.name == "transpose") {
            const auto choose = [&](const char* answer) { return [&, answer] { option.set(options, answer); }; };
            app.add_flag_callback("--transpose", choose("yes"),
                                  "The columns are the points, as the samples of an expression table are.");
            app.add_flag_callback("--no-transpose", choose("no"), "The rows are the points, whatever is guessed.");
            continue;
        }
        if (option.name == "missing-values") {
            addEach(app, flag, type, std::string(option.help), [&](const std::string& list) {
                const std::vector<std::string> before = option.get(options);
                option.set(options, before.empty() ? list : before[0] + ',' + list);
            });
            continue;
        }
        if (!option.title.empty()) {
            addText(app, flag, type, std::string(option.help),
                    [&](const std::string& value) { option.set(options, value); });
            continue;
        }
        addEach(app, flag, type, std::string(option.help), [&](const std::string& list) {
            for (const Cell& name : splitCells(list, ',')) // so that a name with a comma can be quoted
                option.set(options, name.text());
        });
    }
}

void addThreads(CLI::App& app, Invocation& invocation) {
    app.add_option("--threads", invocation.threads,
                   "By default, as many as the process may use. The result is the same on any number.")
        ->type_name("N")
        ->check(CLI::Range(1, mostThreads));
}

void addSettings(CLI::App& app, Invocation& invocation) {
    Recipe& recipe = invocation.recipe;
    app.option_defaults()->group("Run");
    std::string methods = "A whole set of settings, which the other options override.";
    for (const Preset& preset : presets())
        methods += fmt::format(" [{}] {}", preset.name, preset.help);
    app.add_option("--preset", recipe.preset, methods)->type_name("NAME");
    if (app.get_name() != "ablate")
        addEach(
            app, "--at", "WHEN:NAME=VALUE",
            "Changes a setting during the run, as in 100:normalize=on. WHEN is an epoch, or end for when the run would "
            "have stopped. end:data=FILE goes on with other data about the same rows, and adds the column moved. "
            "FILE#NAME or NAME alone is a matrix, a sheet or a column of vectors. Repeatable.",
            [&recipe](const std::string& text) { recipe.changes.push_back(PlannedChange::parse(text)); });
    addThreads(app, invocation);
    for (const Setting& setting : settingsTable()) {
        const std::string name(setting.name);
        if (app.get_option_no_throw("--" + name)) // an import option gives its first value
            continue;
        if (setting.list) {
            addEach(app, "--" + name, std::string(setting.list->syntax), std::string(setting.help),
                    [&recipe, &setting, name](const std::string& value) {
                        Settings trial; // so that a fault is named by itself
                        setting.parse(trial, value);
                        recipe.chosen[name] += (recipe.chosen[name].empty() ? "" : ",") + value;
                    })
                ->group("Other settings");
            continue;
        }
        const std::string type = setting.choices.empty() ? "N"
                                 : name == "device"
                                     ? "cpu|opencl|opencl:N"
                                     : fmt::format("{}{}", fmt::join(setting.choices, "|"), setting.blends ? "|N" : "");
        addText(app, "--" + name, type, fmt::format("{} Default: {}.", setting.help, setting.text({})),
                [&recipe, name](const std::string& value) { recipe.chosen[name] = value; })
            ->group(setting.section == Section::Difference ? "Differences between t-SNE and UMAP" : "Other settings");
    }
}

/// So that a batch that is coded in numbers is never scaled or filled in as a feature.
void takeBatchesAsLabels(Recipe& recipe) {
    for (const std::string& column : recipe.chosenBatch())
        recipe.import.read.roles.emplace(column, Role::Label);
}

void nameModelsLastingly(Recipe& recipe) {
    if (const auto chosen = recipe.chosen.find("model"); chosen != recipe.chosen.end())
        chosen->second = lastingNameOfModel(chosen->second);
    for (PlannedChange& change : recipe.changes)
        if (change.name == "model")
            change.value = lastingNameOfModel(change.value);
}

void addCoordinateOptions(CLI::App& app, Invocation& invocation) {
    app.option_defaults()->group("Output");
    app.add_option("-o,--output", invocation.output,
                   "The coordinates, with one line for each row of the input. - is standard output. .gz after the "
                   "ending compresses it.")
        ->type_name("OUT.csv|tsv|npy");
    app.add_flag("--keep-formulas", invocation.keepFormulas,
                 "Writes text that starts with =, +, - or @ as it is. Otherwise an apostrophe keeps spreadsheets from "
                 "running it.");
    app.add_option("--data", invocation.data, "Where a saved map's data is, if it has moved or came from a pipe.")
        ->type_name("FILE");
    app.add_flag("--force", invocation.force, "Replaces a saved map even if it holds your labels, names or colors.");
}

void addOutputs(CLI::App& app, Invocation& invocation) {
    addCoordinateOptions(app, invocation);
    app.get_option("--output")
        ->type_name("OUT.csv|tsv|npy|h5ad|graphml")
        ->description(app.get_option("--output")->get_description() +
                      " With .h5ad or .graphml it is a copy of an AnnData input or of a network, with the map and its "
                      "clusters added.");
    app.add_option("--image", invocation.image, "A picture of the map, with its legend.")->type_name("OUT.png|svg|pdf");
    FigureOptions& figure = invocation.figure;
    addText(app, "--image-size", "WIDTHxHEIGHT",
            "Such as 180x120mm, 7x5in, or 1800x1350 in pixels. With a width alone, such as 88mm, the height fits "
            "the map. Default: a saved map's own, or else 1800x1350 for a PNG and 180mm for the others.",
            [&figure](const std::string& text) { figure.size = ImageSize::parse(text); });
    addEach(app, "--color", "A,B", "Colors the picture by a column, a gene or cluster. Several give a panel each.",
            [&figure](const std::string& list) {
                for (const Cell& name : splitCells(list, ','))
                    figure.colors.push_back(name.text());
            })
        ->needs("--image");
    app.add_option("--split", figure.split, "A panel for each value of this column, over the other points in gray.")
        ->type_name("COLUMN|none")
        ->needs("--image");
    app.add_option("--title", figure.title, "The picture's title.")->type_name("TEXT");
    app.add_flag("--no-legend", figure.noLegend, "Leaves the legend out of the picture.");
    app.add_option("--font", figure.font, "The picture's font. Default: Arial, or its like.")->type_name("NAME");
    app.add_option("--font-size", figure.points, "The picture's type in points. Default: 7.")
        ->type_name("N")
        ->check(CLI::Range(FigureStyle::fewestPoints, FigureStyle::mostPoints));
    addChoice(app, "--overlay", invocation.overlay, {"attraction", "repulsion", "net", "errors"},
              "Lays a heatmap of the forces on the points over the picture, or else the map's tears and false "
              "contacts, which implies --trust.")
        ->needs("--image");
    app.add_option("--gradient-image", invocation.gradientImage,
                   "Heatmaps of one pair's force at the end of this run, and in t-SNE, UMAP and the Frobenius norm.")
        ->type_name("OUT.png|svg|pdf");
    app.add_flag(
        "--clusters", invocation.clusters,
        "Adds the columns cluster and cluster_name: Leiden communities of the neighbor graph, or of the network.");
    app.add_option("--resolution", invocation.resolution,
                   "Higher gives more and smaller clusters. It implies --clusters. Default: 1.")
        ->type_name("N");
    app.add_flag("--trust", invocation.trust,
                 "Checks which groups are separate in the data. Adds the columns group, and misplaced: from 0 to 1, "
                 "how far a point lies from its neighbors in the data. The report's trust also counts tears, which are "
                 "gaps that only the map has, and false contacts, where only the map lets groups touch.");
    app.add_flag("--doubt", invocation.doubt,
                 "Adds the columns doubt: from 0 to 1, how far a row's neighbors in the data contradict its label; and "
                 "likely_LABEL, the label that they vote for.");
    app.add_option("--markers", invocation.markers,
                   "Tests every gene, or else every column and word, in each group against the rest. The groups "
                   "are the label's classes, or the clusters with --clusters or without a label.")
        ->type_name("OUT.csv|tsv");
    app.add_flag("--centralities", invocation.centralities,
                 "Adds a network's columns degree, eigenvector, closeness, betweenness and component.");
    app.add_option("--page", invocation.page, "The map as one web page, which works offline.")->type_name("OUT.html");
    addText(app, "--page-columns", "NAMES",
            "The only columns that go into the page. By default the coloring, the clusters and your labels do, and ids "
            "or texts only if they are what is mapped. A column of paths brings its pictures along.",
            [&invocation](const std::string& list) {
                invocation.pageColumns.emplace();
                for (const Cell& name : splitCells(list, ','))
                    if (!name.text().empty())
                        invocation.pageColumns->push_back(name.text());
            })
        ->needs("--page");
    app.add_option("--save", invocation.save, "The map and its run, to open or continue later.")
        ->type_name("OUT.driftmap");
    app.add_option("--stop", invocation.stop, "Stops at this epoch, with the run as it would be if it went on.")
        ->type_name("EPOCH")
        ->check(CLI::Range(0, 1'000'000'000));
    app.add_flag("--continue", invocation.resume, "Runs a saved map on to its end. --at and --stop do so too.");
    app.add_flag(
        "--refresh", invocation.refresh,
        "Runs a saved map on with data that has changed since. Rows are matched by id, or else by content, and "
        "keep their labels and positions.");
    app.add_option("--report", invocation.report,
                   "The settings, changes, notes, times and quality scores, and a paragraph for Methods.")
        ->type_name("OUT.json");
}

} // namespace

std::optional<Invocation> parseCommandLine(int argc, const char* const* argv) {
    Invocation invocation;
    CLI::App top("Driftmap turns a table into a map, and t-SNE into UMAP as you watch.\n"
                 "Without a subcommand it opens its window.\n",
                 "driftmap");
    top.formatter(std::make_shared<Formatter>());
    top.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
    top.set_version_flag("--version",
                         "Driftmap " DRIFTMAP_VERSION
                         "\nUnder the GNU GPL version 3, as is Qt Charts, which it uses. There is no warranty.");
    top.footer("Examples:\n" // the subcommands inherit it
               "  driftmap table.csv\n"
               "  driftmap embed table.csv -o map.csv --image map.png --normalize on\n"
               "  driftmap embed table.csv -o map.csv --at 100:normalize=on\n"
               "  driftmap embed network.gml --image network.pdf\n"
               "  driftmap place saved.driftmap new.csv -o placed.csv\n"
               "  driftmap inspect table.csv --label species --ignore year");
    top.allow_windows_style_options(false); // which would take a path that starts with a slash for one
    top.require_subcommand(0, 1);
    const auto addCommand = [&](Command command, const char* name, const char* help) {
        CLI::App* app = top.add_subcommand(name, help);
        app->callback([&invocation, command] { invocation.command = command; });
        app->add_option("FILE", invocation.recipe.path, "The data, or - for standard input.")->required();
        return app;
    };
    CLI::App* embed = addCommand(Command::Embed, "embed", "Writes a map's coordinates, with no window.");
    CLI::App* place = addCommand(Command::PlaceRows, "place", "Puts new rows on a saved map, which stays as it is.");
    place->get_option("FILE")->description("The saved map.");
    place->add_option("NEW", invocation.newRows, "The new rows, with the columns that the map was made from.")
        ->required();
    addThreads(*place, invocation);
    addCoordinateOptions(*place, invocation);
    place->get_option("--output")->required();
    addImportOptions(*place, invocation.recipe.import, true);
    CLI::App* ablate = addCommand(Command::Ablate, "ablate", "Flips each difference in turn, and compares the maps.");
    ablate->add_option("-o,--output", invocation.output, "Gets ablation.csv and ablation.png.")
        ->type_name("FOLDER")
        ->required();
    CLI::App* inspect = addCommand(Command::Inspect, "inspect", "Prints how a file is understood, as JSON.");
    addImportOptions(*inspect, invocation.recipe.import);
    CLI::App* download =
        top.add_subcommand("download", "Fetches a model for texts or pictures, for use without a network.");
    download->callback([&invocation] { invocation.command = Command::Download; });
    download->add_option("MODEL", invocation.recipe.path, "Its name on the Hugging Face hub.")->required();
    top.add_subcommand("devices", "Lists where the epochs can run.")->callback([&invocation] {
        invocation.command = Command::Devices;
    });
    top.add_option("FILE", invocation.recipe.path, "The data to open.");
    top.add_option("--history", invocation.historyMegabytes, "The memory for the timeline, in MB. Default: 256.")
        ->type_name("N")
        ->check(CLI::Range(1, 1'000'000));
    for (CLI::App* app : {embed, place, ablate})
        app->add_flag("-q,--quiet", invocation.quiet, "Prints only errors: no progress and no notes.")->group("Output");
    int shell = -1;
    addChoice(top, "--completion", shell, {"bash", "zsh"},
              "Prints a script that completes driftmap's arguments in that shell.");
    addOutputs(*embed, invocation);
    for (CLI::App* app : {&top, embed, ablate}) {
        addImportOptions(*app, invocation.recipe.import);
        addSettings(*app, invocation);
    }
    try {
        top.parse(argc, argv);
    } catch (const CLI::Success& done) {
        std::ostringstream help;
        top.exit(done, help);
        printResult(help.str());
        return std::nullopt;
    } catch (const CLI::ExtrasError&) {
        if (const std::string& first = invocation.recipe.path;
            top.get_subcommands().empty() && !first.empty() && !pathExists(first))
            throw UsageError(
                fmt::format("{} is neither a file nor a command: embed, place, ablate, inspect, download or devices.",
                            excerpt(first)));
        throw UsageError(fmt::format("Not expected here: {}", fmt::join(top.remaining(true), " ")));
    } catch (const CLI::ParseError& error) {
        throw UsageError(error.what());
    }
    takeBatchesAsLabels(invocation.recipe);
    nameModelsLastingly(invocation.recipe);
    if (shell < 0)
        return invocation;
    printResult(shell == 0 ? bashCompletion(top) : zshCompletion(top));
    return std::nullopt;
}

} // namespace driftmap
