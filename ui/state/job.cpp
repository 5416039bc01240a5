#include "ui/state/job.h"

#include "engine/base/core/error.h"
#include "engine/base/core/parallel.h"
#include "ui/state/wording.h"

#include <QCoreApplication>
#include <QEvent>
#include <QMetaMethod>

namespace driftmap {

UnheardFailures& UnheardFailures::instance() {
    static UnheardFailures failures;
    return failures;
}

Job::Job(QObject* parent) : QObject(parent) {}

Job::~Job() {
    if (cancellable_)
        cancel();
    {
        const std::scoped_lock lock(mutex_);
        closing_ = true;
    }
    wake_.notify_one();
    if (thread_.joinable())
        thread_.join();
}

void Job::cancel() {
    std::exchange(monitor_, std::make_shared<Monitor>())->cancel();
    pending_ = 0;
}

void Job::fail(const QString& message) {
    if (isSignalConnected(QMetaMethod::fromSignal(&Job::failed)))
        emit failed(message);
    else
        emit UnheardFailures::instance().failed(message);
}

void Job::submit(const std::function<std::function<void()>(const Progress&)>& task) {
    ++pending_;
    auto run = [this, task, monitor = monitor_, threads = threadCount()] {
        if (monitor->cancelled())
            return;
        const ThreadScope scope(threads);
        std::function<void()> finish;
        try {
            finish = task(Progress(*monitor));
        } catch (const std::exception& error) {
            finish = [this, message = inWindowWords(describe(error))] { fail(message); };
        }
        auto deliver = [this, finish = std::move(finish), monitor] {
            if (monitor->cancelled())
                return;
            --pending_;
            finish();
        };
        const std::scoped_lock lock(mutex_);
        results_.emplace_back(std::move(deliver));
        QCoreApplication::postEvent(this, new QEvent(QEvent::User));
    };
    std::unique_lock lock(mutex_);
    tasks_.emplace_back(std::move(run));
    const bool served = std::exchange(serving_, true);
    lock.unlock();
    if (served)
        return wake_.notify_one();
    if (thread_.joinable())
        thread_.join();
    thread_ = std::thread([this] { serve(); });
}

void Job::serve() {
    constexpr std::chrono::seconds longestIdle(30);
    for (;;) {
        std::unique_lock lock(mutex_);
        wake_.wait_for(lock, longestIdle, [this] { return closing_ || !tasks_.empty(); });
        if (tasks_.empty()) {
            serving_ = false;
            return;
        }
        const std::function<void()> task = std::move(tasks_.front());
        tasks_.pop_front();
        lock.unlock();
        task();
    }
}

void Job::customEvent(QEvent* /*event*/) {
    std::unique_lock lock(mutex_);
    const std::function<void()> deliver = std::move(results_.front());
    results_.pop_front();
    lock.unlock();
    deliver();
}

} // namespace driftmap
