#include "engine/base/platform/child_process.h"

#include "engine/base/platform/windows/win32.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <cmath>
#include <fmt/format.h>
#include <memory>
#include <thread>
#include <utility>
#include <vector>

namespace driftmap {

namespace {

constexpr const char* cannotStart = "Driftmap could not start a second process";
constexpr std::size_t pipeBytes = std::size_t{4} << 20; // lets the child work ahead

// A child's exit codes. Any other is that of a crash.
constexpr DWORD killedCode = 1; // as the Task Manager gives it
constexpr DWORD stalledCode = 0xE0000001;

using OwnedHandle = std::unique_ptr<void, decltype(&CloseHandle)>;

OwnedHandle owningHandle(HANDLE handle) {
    if (!handle || handle == INVALID_HANDLE_VALUE)
        throw std::system_error(lastWindowsError(), cannotStart);
    return {handle, CloseHandle};
}

/// A child is known by its whole command line, which no shell would give the program.
std::wstring commandLineOf(const char* role) {
    return L"driftmap-child:" + utf16Of(role);
}

std::wstring ownProgram() {
    constexpr std::size_t longestPath = 32768;
    std::wstring path(longestPath, L'\0');
    path.resize(GetModuleFileNameW(nullptr, path.data(), DWORD(path.size())));
    return path;
}

/// With `pipe` as its standard input, which is all that it inherits.
HANDLE startInRole(const ChildRole& role, HANDLE pipe) {
    SIZE_T listBytes = 0;
    InitializeProcThreadAttributeList(nullptr, 1, 0, &listBytes);
    std::vector<char> list(listBytes);
    STARTUPINFOEXW startup{};
    startup.StartupInfo.cb = sizeof startup;
    startup.StartupInfo.dwFlags = STARTF_USESTDHANDLES | STARTF_FORCEOFFFEEDBACK;
    startup.StartupInfo.hStdInput = pipe;
    startup.lpAttributeList = reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(list.data());
    if (InitializeProcThreadAttributeList(startup.lpAttributeList, 1, 0, &listBytes) == 0)
        throw std::system_error(lastWindowsError(), cannotStart);
    std::wstring commandLine = commandLineOf(role.name);
    PROCESS_INFORMATION started{};
    const bool succeeded = UpdateProcThreadAttribute(startup.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                                                     &pipe, sizeof pipe, nullptr, nullptr) != 0 &&
                           CreateProcessW(ownProgram().c_str(), commandLine.data(), nullptr, nullptr, TRUE,
                                          EXTENDED_STARTUPINFO_PRESENT | DETACHED_PROCESS, nullptr, nullptr,
                                          &startup.StartupInfo, &started) != 0;
    const std::error_code error = lastWindowsError();
    DeleteProcThreadAttributeList(startup.lpAttributeList);
    if (!succeeded)
        throw std::system_error(error, cannotStart);
    CloseHandle(started.hThread);
    return started.hProcess;
}

/// Awaits the read or write that `begin(overlapped)` starts. Returns the bytes moved, or 0 if the other end has gone.
template <typename Begin>
std::size_t transfer(HANDLE pipe, const Begin& begin, const std::function<void()>& whileWaiting) {
    constexpr DWORD milliseconds = 20;
    const OwnedHandle done = owningHandle(CreateEventW(nullptr, TRUE, FALSE, nullptr));
    OVERLAPPED overlapped{};
    overlapped.hEvent = done.get();
    if (begin(&overlapped) == 0 && GetLastError() != ERROR_IO_PENDING)
        return 0;
    DWORD moved = 0;
    try {
        while (whileWaiting && WaitForSingleObject(done.get(), milliseconds) == WAIT_TIMEOUT)
            whileWaiting();
    } catch (...) {
        CancelIo(pipe);
        GetOverlappedResult(pipe, &overlapped, &moved, TRUE); // until then Windows may write to the buffer
        throw;
    }
    return GetOverlappedResult(pipe, &overlapped, &moved, TRUE) != 0 ? moved : 0;
}

double processorSeconds() {
    FILETIME created{};
    FILETIME ended{};
    FILETIME kernel{};
    FILETIME user{};
    GetProcessTimes(GetCurrentProcess(), &created, &ended, &kernel, &user);
    return 1e-7 * double(std::bit_cast<std::uint64_t>(kernel) + std::bit_cast<std::uint64_t>(user));
}

constinit std::atomic<double> stalledAtSeconds = INFINITY;

void endWhenStalled() {
    constexpr DWORD milliseconds = 50;
    while (processorSeconds() < stalledAtSeconds)
        Sleep(milliseconds);
    TerminateProcess(GetCurrentProcess(), stalledCode);
}

} // namespace

bool ProcessChannel::send(std::span<const char> bytes) const {
    auto* const pipe = std::bit_cast<HANDLE>(handle_);
    const auto begin = [&](OVERLAPPED* overlapped) {
        return WriteFile(pipe, bytes.data(), DWORD(std::min(bytes.size(), pipeBytes)), nullptr, overlapped);
    };
    while (!bytes.empty()) {
        const std::size_t count = transfer(pipe, begin, {});
        if (count == 0)
            return false;
        bytes = bytes.subspan(count);
    }
    return true;
}

bool ProcessChannel::receive(std::span<char> bytes) const {
    auto* const pipe = std::bit_cast<HANDLE>(handle_);
    const auto begin = [&](OVERLAPPED* overlapped) {
        return ReadFile(pipe, bytes.data(), DWORD(std::min(bytes.size(), pipeBytes)), nullptr, overlapped);
    };
    while (!bytes.empty()) {
        const std::size_t count = transfer(pipe, begin, whileWaiting_);
        if (count == 0)
            return false;
        bytes = bytes.subspan(count);
    }
    return true;
}

ChildRole::ChildRole(const char* roleName, void (*serve)(const ProcessChannel&)) noexcept : name(roleName) {
    if (GetCommandLineW() != commandLineOf(name))
        return;
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX); // a crash is the parent's to report
    SetUnhandledExceptionFilter([](EXCEPTION_POINTERS*) -> LONG { return EXCEPTION_EXECUTE_HANDLER; });
    std::thread(endWhenStalled).detach();
    const ProcessChannel parent(std::bit_cast<std::intptr_t>(GetStdHandle(STD_INPUT_HANDLE)));
    if (const char ready = 1; parent.send({&ready, 1}))
        serve(parent);
    TerminateProcess(GetCurrentProcess(), 0);
}

void allowProcessorTime(double seconds) {
    stalledAtSeconds = processorSeconds() + seconds;
}

// Only a named pipe goes both ways, and can be waited for with a time limit.
ChildProcess::ChildProcess(const ChildRole& role, std::function<void()> whileWaiting) {
    static std::atomic<int> serial = 0;
    const std::wstring name = utf16Of(fmt::format(R"(\\.\pipe\driftmap-{}-{})", GetCurrentProcessId(), serial++));
    OwnedHandle ownEnd = owningHandle(
        CreateNamedPipeW(name.c_str(), PIPE_ACCESS_DUPLEX | FILE_FLAG_OVERLAPPED | FILE_FLAG_FIRST_PIPE_INSTANCE,
                         PIPE_TYPE_BYTE | PIPE_REJECT_REMOTE_CLIENTS, 1, pipeBytes, pipeBytes, 0, nullptr));
    {
        SECURITY_ATTRIBUTES inheritable{sizeof inheritable, nullptr, TRUE};
        const OwnedHandle childsEnd = owningHandle(CreateFileW(
            name.c_str(), GENERIC_READ | GENERIC_WRITE, 0, &inheritable, OPEN_EXISTING, FILE_FLAG_OVERLAPPED, nullptr));
        process_ = std::bit_cast<std::intptr_t>(startInRole(role, childsEnd.get()));
    }
    try {
        channel_ = ProcessChannel(std::bit_cast<std::intptr_t>(ownEnd.get()), std::move(whileWaiting));
        if (char ready = 0; !channel_.receive({&ready, 1}))
            throw std::runtime_error(std::string(cannotStart) + '.');
    } catch (...) {
        stop();
        throw;
    }
    handle_ = std::bit_cast<std::intptr_t>(ownEnd.release());
}

ChildProcess::~ChildProcess() {
    stop();
    CloseHandle(std::bit_cast<HANDLE>(handle_));
}

void ChildProcess::stop() {
    if (auto* const process = std::bit_cast<HANDLE>(std::exchange(process_, 0))) {
        TerminateProcess(process, killedCode); // which leaves the code of one that is already exiting as it is
        WaitForSingleObject(process, INFINITE);
        DWORD code = 0;
        GetExitCodeProcess(process, &code);
        status_ = int(code);
        CloseHandle(process);
    }
}

ChildProcess::End ChildProcess::end() {
    stop();
    if (DWORD(status_) == killedCode)
        return End::Killed;
    return DWORD(status_) == stalledCode ? End::Stalled : End::Crashed;
}

} // namespace driftmap
