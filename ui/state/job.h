// Work that is done off the GUI thread, with its result handed back on it.
#pragma once

#include "engine/base/core/progress.h"

#include <QObject>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace driftmap {

/// Takes the failures of jobs whose owners do not listen themselves, so that none is silent.
class UnheardFailures : public QObject {
    Q_OBJECT
public:
    static UnheardFailures& instance();

signals:
    void failed(const QString& message);
};

/// Tasks and results cross between the threads under the job's own mutex, and not inside Qt, so that ThreadSanitizer
/// sees their order.
class Job : public QObject {
    Q_OBJECT
public:
    explicit Job(QObject* parent = nullptr);
    /// Cancels what was started, and waits for what was queued.
    ~Job() override;

    /// Calls `done(work(progress))`, unless it is cancelled first. Cancels the work that was started before.
    template <typename Work, typename Done>
    void start(Work work, Done done) {
        cancel();
        follow(std::move(work), std::move(done));
    }

    /// The same, but after the work that was started before.
    template <typename Work, typename Done>
    void follow(Work work, Done done) {
        queue(std::move(work), std::move(done));
        cancellable_ = true;
    }

    /// The same for work that must not be lost: it waits its turn, and only `cancel` stops it.
    template <typename Work, typename Done>
    void queue(Work work, Done done) {
        submit([work = std::move(work), done = std::move(done)](const Progress& progress) -> std::function<void()> {
            auto result = std::make_shared<decltype(work(progress))>(work(progress));
            return [done, result] { done(std::move(*result)); };
        });
    }

    void cancel();
    bool busy() const { return pending_ > 0; }
    Monitor::Status status() const { return busy() ? monitor_->status() : Monitor::Status(); }

signals:
    /// Whoever connects to this must tell the user.
    void failed(const QString& message);

protected:
    /// Delivers one result.
    void customEvent(QEvent* event) override;

private:
    void fail(const QString& message);
    void submit(const std::function<std::function<void()>(const Progress&)>& task);
    /// The body of the thread, which ends after a while without tasks.
    void serve();

    std::shared_ptr<Monitor> monitor_ = std::make_shared<Monitor>();
    int pending_ = 0;
    bool cancellable_ = false;

    std::mutex mutex_; // guards the four below
    std::deque<std::function<void()>> tasks_;
    std::deque<std::function<void()>> results_;
    bool serving_ = false;
    bool closing_ = false;
    std::condition_variable wake_;
    std::thread thread_;
};

} // namespace driftmap
