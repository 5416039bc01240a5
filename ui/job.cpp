#include "ui/job.h"

#include "engine/core/error.h"

namespace driftmap {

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

void Job::submit(const std::function<std::function<void()>(const Progress&)>& task) {
    ++pending_;
    pool_.start([this, task, monitor = monitor_] {
        if (monitor->cancelled())
            return;
        std::function<void()> finish;
        try {
            finish = task(Progress(*monitor));
        } catch (const std::exception& error) {
            finish = [this, message = QString::fromStdString(describe(error))] { emit failed(message); };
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
