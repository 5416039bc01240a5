#include "app/console.h"

#include "app/wording.h"
#include "engine/core/error.h"
#include "engine/core/stopwatch.h"

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <fmt/format.h>
#include <sys/ioctl.h>
#include <thread>
#include <unistd.h>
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

    void print(const std::string& line) {
        const std::scoped_lock lock(mutex_);
        erase();
        fmt::print(stderr, "{}\n", line);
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
        const char* terminal = std::getenv("TERM");
        if (isatty(STDERR_FILENO) != 0 && !(terminal && std::string_view(terminal) == "dumb"))
            drawer_ = std::jthread([this](const std::stop_token& stop) {
                std::condition_variable_any never;
                std::unique_lock lock(mutex_);
                while (
                    !never.wait_for(lock, stop, std::chrono::milliseconds(100), [&] { return stop.stop_requested(); }))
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
        winsize size{};
        ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
        fmt::print(stderr, "\r{}\x1B[K", line.substr(0, size.ws_col > 0 ? size.ws_col - 1U : 79U));
        drawn_ = true;
    }

    void erase() {
        if (std::exchange(drawn_, false))
            fmt::print(stderr, "\r\x1B[K");
    }

    std::mutex mutex_;
    Stopwatch clock_;
    bool drawn_ = false;
    std::jthread drawer_;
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

void printLine(const std::string& line) {
    if (!quietConsole)
        Console::instance().print(line);
}

void printNotes(const Notes& notes) {
    for (const std::string& note : worded(notes, asFlag))
        printLine("Note: " + note);
}

} // namespace driftmap
