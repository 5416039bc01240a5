#include "app/console.h"

#include "app/wording.h"
#include "engine/base/core/error.h"
#include "engine/base/core/stopwatch.h"
#include "engine/base/core/text.h"
#include "engine/base/platform/process.h"
#include "engine/formats/stream/output_file.h"

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <fmt/format.h>
#include <thread>
#include <utility>

namespace driftmap {
namespace {

bool quietConsole = false;

std::string timeLeft(double elapsed, double fraction) {
    if (elapsed < 0.3 || fraction < 0.02)
        return {};
    const auto seconds = long(std::ceil(elapsed * (1 - fraction) / fraction));
    return seconds < 100 ? fmt::format(", {} s left", seconds) : fmt::format(", {} min left", (seconds + 30) / 60);
}

class Console {
public:
    static Console& instance() {
        static Console console;
        return console;
    }

    ~Console() {
        {
            const std::scoped_lock lock(mutex_);
            closing_ = true;
        }
        closed_.notify_one();
        if (drawer_.joinable())
            drawer_.join();
    }

    void print(const std::string& line) {
        const std::scoped_lock lock(mutex_);
        erase();
        writeToStandardError(withVisibleControls(line) + '\n');
    }

    void rest() {
        const std::scoped_lock lock(mutex_);
        monitor.rest();
        erase();
    }

    bool oneBar = false;
    Monitor monitor{[this](const std::string& stage) { begin(stage); }};

private:
    Console() {
        if (terminalWidth())
            drawer_ = std::thread([this] {
                std::unique_lock lock(mutex_);
                while (!closed_.wait_for(lock, std::chrono::milliseconds(100), [this] { return closing_; }))
                    draw();
            });
    }

    void begin(const std::string& stage) {
        if (drawer_.joinable()) {
            const std::scoped_lock lock(mutex_);
            if (!oneBar)
                clock_ = {};
        } else if (stage != "Reading") { // so that a file that cannot be read gets one line
            print(stage + "...");
        }
    }

    void draw() {
        const Monitor::Status status = monitor.status();
        if (status.stage.empty())
            return;
        constexpr std::size_t width = 20;
        const double fraction = std::clamp(status.fraction, 0.0, 1.0);
        const std::string line = fmt::format("[{:<{}}] {:3.0f}% {}{}", std::string(std::size_t(fraction * width), '#'),
                                             width, 100 * fraction, status.stage, timeLeft(clock_.seconds(), fraction));
        const std::string shown = withVisibleControls(line).substr(0, terminalWidth().value_or(1) - 1);
        writeToStandardError(fmt::format("\r{:<{}}", shown, std::max<std::size_t>(drawnWidth_, 1)));
        drawnWidth_ = shown.size();
    }

    /// With spaces, since not every console of Windows knows escape sequences.
    void erase() {
        if (drawnWidth_ > 0)
            writeToStandardError('\r' + std::string(std::exchange(drawnWidth_, 0), ' ') + '\r');
    }

    std::mutex mutex_;
    Stopwatch clock_;
    std::size_t drawnWidth_ = 0;
    bool closing_ = false;
    std::condition_variable closed_;
    std::thread drawer_;
};

} // namespace

void beQuiet() {
    quietConsole = true;
}

Progress consoleProgress() {
    return quietConsole ? Progress() : Progress(Console::instance().monitor);
}

Progress overallProgress() {
    Console::instance().oneBar = true;
    return consoleProgress();
}

void clearProgress() {
    Console::instance().rest();
}

void printResult(std::string_view text) {
    writeFile(standardOutputPath, withVisibleControls(text));
}

void printError(const std::string& text) {
    clearProgress();
    Console::instance().print("driftmap: " + text);
}

void printLine(const std::string& line) {
    if (!quietConsole)
        Console::instance().print(line);
}

void printNotes(const Notes& notes) {
    for (const std::string& note : worded(notes, asFlag))
        printLine("Note: " + note);
}

} // namespace driftmap
