#include "engine/formats/cytometry/fcs.h"

#include "engine/base/core/limits.h"
#include "engine/formats/cytometry/fcs_text.h"
#include "engine/formats/stream/bytes.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/records.h"
#include "engine/map/cells/words.h"
#include "engine/map/interpret/cytometry.h"
#include "engine/map/interpret/typed_column.h"

#include <Eigen/LU>
#include <algorithm>
#include <bit>
#include <cmath>
#include <fmt/format.h>

namespace driftmap {

namespace {

struct Channel {
    std::string detector;
    std::string marker;
    std::size_t offset = 0; ///< in an event
    std::size_t bytes = 0;
    bool whole = false;
    std::uint64_t mask = ~std::uint64_t{0};
    double decadesPerStep = 0; ///< of a logarithmic amplifier
    double factor = 1;
    std::optional<Role> declared{}; ///< by a type that is no measurement
};

/// From version 3.2 on, a parameter may have a type of its own.
bool holdsIntegers(const FcsText& text, std::size_t parameter) {
    const std::string common = lowered(text.text("$datatype"));
    const std::string own = lowered(text.text(fmt::format("$p{}datatype", parameter)));
    if (own.empty() || own == common)
        return common == "i";
    if (own != "i" && own != "f" && own != "d")
        throw InputError(fmt::format("its parameter {} is of the type {}. Export it again with binary numbers.",
                                     parameter, excerpt(own)));
    return own == "i";
}

std::vector<Channel> channelsOf(const FcsText& text) {
    requireShape(1, text.count("$par"), {});
    std::vector<Channel> channels;
    for (std::size_t n = 1, offset = 0; n <= text.count("$par"); ++n) {
        const auto key = [n](char letter) { return fmt::format("$p{}{}", n, letter); };
        const bool whole = holdsIntegers(text, n);
        const std::size_t bits = text.count(key('b'));
        if (whole ? bits == 0 || bits % 8 != 0 || bits > 64 : bits != 32 && bits != 64)
            throw InputError(
                fmt::format("its parameter {} has {} bits. Export the file again with 16, 32 or 64.", n, bits));
        Channel channel{text.text(key('n')), text.text(key('s')), offset, bits / 8, whole};
        offset += channel.bytes;
        if (channel.detector.empty())
            channel.detector = fmt::format("P{}", n);
        if (const std::string type = lowered(text.text(fmt::format("$p{}type", n))); type == "time" || type == "index")
            channel.declared = Role::Ignored;
        else if (type == "classification")
            channel.declared = Role::Label;
        const double range = text.number(key('r'), 0);
        if (range >= 2 && range < 0x1p62)
            channel.mask = std::bit_ceil(std::uint64_t(range)) - 1;
        const std::string amplification = text.text(key('e'));
        const std::vector<Cell> amplifier = splitCells(amplification, ',');
        if (const double decades = amplifier.size() == 2 ? parseNumber(amplifier[0].raw).value_or(0) : 0;
            whole && decades > 0 && range > 0) {
            const double lowest = parseNumber(amplifier[1].raw).value_or(0);
            channel.decadesPerStep = decades / range;
            channel.factor = lowest > 0 ? lowest : 1;
        } else if (const double gain = text.number(key('g'), 1); gain > 0 && !isBookkeepingChannel(channel.detector)) {
            channel.factor = 1 / gain;
        }
        channels.push_back(std::move(channel));
    }
    if (channels.empty())
        throw InputError("it has no parameters.");
    return channels;
}

double valueOf(const Channel& channel, std::string_view event, bool bigEndian) {
    const std::uint64_t bits = unsignedOf(event.substr(channel.offset, channel.bytes), bigEndian);
    const double stored = channel.whole        ? double(bits & channel.mask)
                          : channel.bytes == 4 ? std::bit_cast<float>(std::uint32_t(bits))
                                               : std::bit_cast<double>(bits);
    return channel.factor * (channel.decadesPerStep > 0 ? std::pow(10.0, channel.decadesPerStep * stored) : stored);
}

/// What turns the detectors' signals into the dyes'. It has no channels if there is nothing to do.
struct Compensation {
    std::vector<std::size_t> channels;
    Eigen::MatrixXd inverse;
};

Compensation compensationOf(const FcsText& text, std::span<const Channel> channels, Notes& notes) {
    std::string listing;
    for (const char* keyword : {"$spillover", "spill", "$spill", "spillover"})
        if (listing.empty())
            listing = text.text(keyword);
    std::vector<Cell> cells = splitCells(listing, ',');
    if (cells.size() > 1 && cells.back().raw.empty())
        cells.pop_back();
    const std::size_t n = listing.empty() ? 0 : parseCount(cells[0].raw).value_or(0);
    if ((n > 0 || cells.size() > 1) && (n > cells.size() || cells.size() != 1 + n + n * n))
        throw InputError(fmt::format("its spillover list has the wrong length: it declares {}, each with a name and a "
                                     "row of as many numbers, and has {}.",
                                     counted(n, "channel"), counted(cells.size() - 1, "item")),
                         {{"matrix", "raw", "reads the events without compensation"}});
    if (n == 0)
        return {};
    const auto unusable = [&](std::string_view why) {
        notes.emplace_back(fmt::format("The file's spillover matrix was not applied, since {}.", why));
        return Compensation();
    };
    if (n > channels.size() || cells.size() < 1 + n + n * n)
        return unusable("it is incomplete");
    Compensation compensation;
    Eigen::MatrixXd spillover(n, n);
    for (std::size_t i = 0; i < n; ++i) {
        const std::string name(cells[1 + i].raw);
        const auto named = std::size_t(std::ranges::find(channels, name, &Channel::detector) - channels.begin());
        compensation.channels.push_back(named < channels.size() ? named : parseCount(name).value_or(0) - 1);
        if (compensation.channels.back() >= channels.size())
            return unusable("the file has no channel " + excerpt(name));
        for (std::size_t j = 0; j < n; ++j)
            spillover(Eigen::Index(i), Eigen::Index(j)) = parseNumber(cells[1 + n + i * n + j].raw).value_or(NAN);
    }
    if (spillover.isIdentity())
        return {};
    compensation.inverse = spillover.inverse();
    if (!compensation.inverse.allFinite())
        return unusable("it has no inverse");
    notes.push_back({fmt::format("Compensated {} with the file's spillover matrix.", counted(n, "channel")),
                     {{"matrix", "raw", "leaves them as they were measured"}}});
    return compensation;
}

void compensate(std::span<double> event, const Compensation& compensation, std::vector<double>& signals) {
    signals.clear();
    for (const std::size_t channel : compensation.channels)
        signals.push_back(event[channel]);
    const Eigen::Map<const Eigen::VectorXd> measured(signals.data(), std::ssize(signals));
    for (std::size_t j = 0; j < signals.size(); ++j)
        event[compensation.channels[j]] = measured.dot(compensation.inverse.col(Eigen::Index(j)));
}

/// Named by their markers, and by their detectors too where a marker is on several.
std::vector<TypedColumn> columnsOf(std::span<const Channel> channels, std::size_t events) {
    std::map<std::string_view, int> uses;
    for (const Channel& channel : channels)
        ++uses[channel.marker];
    std::vector<TypedColumn> columns;
    for (const Channel& channel : channels) {
        const bool bookkeeping = isBookkeepingChannel(channel.detector);
        std::string name = channel.marker.empty() || bookkeeping ? channel.detector
                           : uses[channel.marker] > 1 ? fmt::format("{} ({})", channel.marker, channel.detector)
                                                      : channel.marker;
        columns.push_back({.name = std::move(name),
                           .declared = bookkeeping ? channel.declared : channel.declared.value_or(Role::Feature),
                           .singlePrecision = true});
        columns.back().numbers.reserve(events);
    }
    return columns;
}

std::vector<TypedColumn> readEvents(std::string_view file, const ReadOptions& options, Table& table,
                                    const Progress& progress) {
    const FcsText text(file);
    text.requireSameOffsets();
    const std::string type = lowered(text.text("$datatype"));
    const std::string order = text.text("$byteord");
    if (const std::string mode = lowered(text.text("$mode")); !mode.empty() && mode != "l")
        throw InputError("it holds histograms, not a list of events.");
    if (type != "i" && type != "f" && type != "d")
        throw InputError(
            fmt::format("its data is of the type {}. Export it again with binary numbers.", excerpt(type)));
    const bool bigEndian = order.ends_with('1') && !order.starts_with('1');
    if (!bigEndian && !order.starts_with('1'))
        throw InputError(fmt::format("its byte order is {}, which Driftmap does not read.", excerpt(order)));

    const std::vector<Channel> channels = channelsOf(text);
    const std::size_t eventSize = channels.back().offset + channels.back().bytes;
    const auto [data, declaredSize] = text.data();
    const std::size_t events = text.text("$tot").empty() ? declaredSize / eventSize : text.count("$tot");
    if (events > data.size() / eventSize)
        throw InputError(fmt::format("it is cut short: it promises {}, and {} follow.", counted(events, "event"),
                                     grouped(data.size() / eventSize)));
    requireDense(events, 2 * channels.size(), {});

    const Compensation compensation =
        options.matrix == "raw" ? Compensation() : compensationOf(text, channels, table.notes);
    std::vector<TypedColumn> columns = columnsOf(channels, events);
    std::vector<double> event(channels.size());
    std::vector<double> signals;
    for (std::size_t i = 0; i < events; ++i) {
        if (i % 65536 == 0)
            progress.report(double(i) / double(events));
        for (std::size_t j = 0; j < channels.size(); ++j)
            event[j] = valueOf(channels[j], data.substr(i * eventSize), bigEndian);
        compensate(event, compensation, signals);
        for (std::size_t j = 0; j < channels.size(); ++j)
            columns[j].numbers.append(columns[j].declared == Role::Feature ? Coding().encode(event[j]) : event[j]);
    }
    if (text.number("$nextdata", 0) > 0)
        table.notes.emplace_back("The file has further data sets. Only the first was read.");
    const bool mass = lowered(text.text("$cyt")).find("cytof") != std::string::npos ||
                      std::ranges::any_of(channels, isMassChannel, &Channel::detector);
    table.cofactor = mass ? massCofactor : flowCofactor;
    table.pointNoun = "event";
    table.detected = {{"format", "FCS " + std::string(file.substr(3, 3))}};
    if (!compensation.channels.empty())
        table.detected.emplace_back("compensation", counted(compensation.channels.size(), "channel"));
    table.choices["matrix"] = {"raw"};
    return columns;
}

} // namespace

bool isFcs(std::string_view start) {
    return (start.starts_with("FCS2.") || start.starts_with("FCS3.")) && start.size() > 10 &&
           start.substr(6, 4) == "    " && std::isdigit(static_cast<unsigned char>(start[5])) != 0;
}

Table readFcs(InputFile& file, const ReadOptions& options, const Progress& progress) {
    return inFile(file.path(), [&] {
        if (!options.matrix.empty() && options.matrix != "raw")
            throw InputError(fmt::format("it has no matrix {}.", excerpt(options.matrix)),
                             {{"matrix", "raw", "leaves out the compensation"}});
        Table table;
        std::vector<TypedColumn> columns =
            readEvents(file.readAll(progress.part(0, 0.2)), options, table, progress.part(0.2, 0.8));
        return tableOfColumns(std::move(table), std::move(columns), options, progress.part(0.8, 1));
    });
}

} // namespace driftmap
