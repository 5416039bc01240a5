#include "ui/state/job.h"

#include "engine/core/error.h"
#include "engine/core/parallel.h"
#include "ui/state/wording.h"

#include <QMetaMethod>

namespace driftmap {

UnheardFailures& UnheardFailures::instance() {
    static UnheardFailures failures;
    return failures;
}

Job::Job(QObject* parent) : QObject(parent) {
    pool_.setMaxThreadCount(1);
}

Job::~Job() {
    if (cancellable_)
        cancel();
    pool_.waitForDone();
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
    pool_.start([this, task, monitor = monitor_, threads = threadCount()] {
        if (monitor->cancelled())
            return;
        const ThreadScope scope(threads);
        std::function<void()> finish;
        try {
            finish = task(Progress(*monitor));
        } catch (const std::exception& error) {
            finish = [this, message = inWindowWords(describe(error))] { fail(message); };
        }
        const auto deliver = [this, finish, monitor] {
            if (monitor->cancelled())
                return;
            --pending_;
            finish();
        };
        QMetaObject::invokeMethod(this, deliver, Qt::QueuedConnection);
    });
}

} // namespace driftmap
