// A second process of this program, for work that may crash or spin without harm to the first.
#pragma once

#include <cstdint>
#include <functional>
#include <span>

namespace driftmap {

/// One end of the two-way stream of bytes between a parent and its child.
class ProcessChannel {
public:
    /// `whileWaiting` is called many times a second while nothing arrives, and may throw.
    explicit ProcessChannel(std::intptr_t handle = -1, std::function<void()> whileWaiting = {})
        : handle_(handle), whileWaiting_(std::move(whileWaiting)) {}

    /// Both are false if the other process has ended.
    bool send(std::span<const char> bytes) const;
    bool receive(std::span<char> bytes) const;

private:
    std::intptr_t handle_;
    std::function<void()> whileWaiting_;
};

/// What a child does. Define it as a constant at namespace scope: in a child, its constructor calls `serve` and exits,
/// so main() is never reached, and any program that links it can have such children. `serve` must therefore not rely
/// on other objects at namespace scope.
struct ChildRole {
    ChildRole(const char* roleName, void (*serve)(const ProcessChannel&)) noexcept;
    const char* name;
};

/// In a child: ends it as stalled once it has computed for this long without calling this again. Time in which it
/// waits, for a disk or for a core, does not count.
void allowProcessorTime(double seconds);

/// The program is started anew and not forked, so the child inherits no lock that another thread holds.
class ChildProcess {
public:
    /// Throws std::runtime_error if it cannot be started.
    ChildProcess(const ChildRole& role, std::function<void()> whileWaiting);
    /// Kills it.
    ~ChildProcess();
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;

    const ProcessChannel& channel() const { return channel_; }

    enum class End { Crashed, Stalled, Killed };
    /// How it ended, once the channel has failed.
    End end();

private:
    void stop();

    std::intptr_t handle_ = -1; // of this end of the channel
    std::intptr_t process_ = 0;
    int status_ = 0;
    ProcessChannel channel_;
};

} // namespace driftmap
