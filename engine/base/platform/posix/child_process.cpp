#include "engine/base/platform/child_process.h"

#include "engine/base/platform/system.h"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <string>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <system_error>
#include <unistd.h>
#include <utility>
#include <vector>

#if !DRIFTMAP_LINUX
extern "C" char** environ;
#endif

namespace driftmap {

namespace {

constexpr const char* roleVariable = "DRIFTMAP_CHILD_ROLE";

const char* ownProgram() {
#if DRIFTMAP_LINUX
    if (constexpr const char* running = "/proc/self/exe"; access(running, X_OK) == 0)
        return running; // even if an upgrade has replaced its file
#endif
    Dl_info image{};
    return dladdr(roleVariable, &image) != 0 ? image.dli_fname : "";
}

// No other program may inherit an end, and writing to one whose partner has gone must not raise SIGPIPE.
#ifdef __APPLE__

constexpr int withoutSigpipe = 0;

bool makeSocketPair(std::array<int, 2>& ends) {
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0)
        return false;
    for (const int end : ends) {
        const int yes = 1;
        fcntl(end, F_SETFD, FD_CLOEXEC);
        setsockopt(end, SOL_SOCKET, SO_NOSIGPIPE, &yes, sizeof yes);
    }
    return true;
}

#else

constexpr int withoutSigpipe = MSG_NOSIGNAL;

bool makeSocketPair(std::array<int, 2>& ends) {
    return socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0;
}

#endif

/// With `socket` as its standard input, and no output. Returns 0, or the number of an error.
int spawnInRole(const ChildRole& role, int socket, pid_t& id) {
    std::string assignment = std::string(roleVariable) + '=' + role.name;
    std::vector<char*> environment{assignment.data()};
    for (char** variable = environ; variable && *variable; ++variable)
        environment.push_back(*variable);
    environment.push_back(nullptr);
    std::string title = std::string("driftmap-") + role.name;
    const std::array<char*, 2> arguments{title.data(), nullptr};

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, socket, STDIN_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    const int error = posix_spawnp(&id, ownProgram(), &actions, nullptr, arguments.data(), environment.data());
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

} // namespace

bool ProcessChannel::send(std::span<const char> bytes) const {
    while (!bytes.empty()) {
        const ssize_t count = ::send(int(handle_), bytes.data(), bytes.size(), withoutSigpipe);
        if (count < 0 && errno != EINTR)
            return false;
        bytes = bytes.subspan(count < 0 ? 0 : std::size_t(count));
    }
    return true;
}

bool ProcessChannel::receive(std::span<char> bytes) const {
    constexpr int milliseconds = 20;
    while (!bytes.empty()) {
        if (pollfd wanted{int(handle_), POLLIN, 0}; whileWaiting_ && poll(&wanted, 1, milliseconds) <= 0) {
            whileWaiting_();
            continue;
        }
        const ssize_t count = recv(int(handle_), bytes.data(), bytes.size(), 0);
        if (count == 0 || (count < 0 && errno != EINTR))
            return false;
        bytes = bytes.subspan(count < 0 ? 0 : std::size_t(count));
    }
    return true;
}

ChildRole::ChildRole(const char* roleName, void (*serve)(const ProcessChannel&)) noexcept : name(roleName) {
    const char* const wanted = std::getenv(roleVariable);
    if (!wanted || std::string_view(wanted) != name)
        return;
    const rlimit noCoreDump{0, 0};
    setrlimit(RLIMIT_CORE, &noCoreDump);
    std::signal(SIGINT, SIG_IGN); // Ctrl+C reaches both processes, and is the parent's to act on
    std::signal(SIGPROF, SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
    const ProcessChannel parent(STDIN_FILENO);
    if (const char ready = 1; parent.send({&ready, 1}))
        serve(parent);
    _exit(0);
}

void allowProcessorTime(double seconds) {
    const itimerval timer{{0, 0}, {time_t(seconds), suseconds_t(1e6 * (seconds - double(time_t(seconds))))}};
    setitimer(ITIMER_PROF, &timer, nullptr);
}

ChildProcess::ChildProcess(const ChildRole& role, std::function<void()> whileWaiting) {
    constexpr const char* failure = "Driftmap could not start a second process";
    std::array<int, 2> ends{};
    if (!makeSocketPair(ends))
        throw std::system_error(errno, std::generic_category(), failure);
    constexpr int bufferBytes = 4 << 20; // lets the child work ahead. The system may grant less
    setsockopt(ends[1], SOL_SOCKET, SO_SNDBUF, &bufferBytes, sizeof bufferBytes);
    handle_ = ends[0];
    pid_t id = 0;
    const int error = spawnInRole(role, ends[1], id);
    close(ends[1]);
    try {
        if (error != 0)
            throw std::system_error(error, std::generic_category(), failure);
        process_ = id;
        channel_ = ProcessChannel(handle_, std::move(whileWaiting));
        if (char ready = 0; !channel_.receive({&ready, 1}))
            throw std::runtime_error(std::string(failure) + '.');
    } catch (...) {
        stop();
        close(int(handle_));
        throw;
    }
}

ChildProcess::~ChildProcess() {
    stop();
    close(int(handle_));
}

void ChildProcess::stop() {
    if (const auto id = pid_t(std::exchange(process_, 0)); id > 0) {
        kill(id, SIGKILL); // which leaves the status of one that is already exiting as it is
        while (waitpid(id, &status_, 0) < 0 && errno == EINTR) {
        }
    }
}

ChildProcess::End ChildProcess::end() {
    stop();
    const int signal = WIFSIGNALED(status_) ? WTERMSIG(status_) : 0;
    if (signal == SIGKILL || signal == SIGTERM)
        return End::Killed;
    return signal == SIGPROF ? End::Stalled : End::Crashed;
}

} // namespace driftmap
