#include "ui/document/recovery.h"

#include "engine/io/stream/output_file.h"

#include <QDateTime>
#include <QDir>
#include <QLocale>
#include <QMessageBox>
#include <QPushButton>
#include <QSettings>
#include <QStandardPaths>
#include <QUuid>

namespace driftmap {
namespace {

QDir recoveryFolder() {
    return QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery";
}

/// Null if a window that is still alive has it.
std::shared_ptr<QLockFile> lockOn(const QString& path) {
    auto lock = std::make_shared<QLockFile>(path + ".lock");
    lock->setStaleLockTime(0);
    // On a full disk there can be no lock, and the copy must still be offered.
    return lock->tryLock() || lock->error() != QLockFile::LockFailedError ? lock : nullptr;
}

} // namespace

Recovery::Recovery(QWidget& window, Loader& loader, DocumentController& document)
    : QObject(&document), window_(window), loader_(loader), document_(document) {
    connect(&loader, &Loader::savedMapOpened, this, [this](const QString& path) {
        if (path != offered_)
            return;
        dropCopy();
        path_ = std::exchange(offered_, {});
        lock_ = std::move(offeredLock_);
    });
    connect(&writing_, &Job::failed, this, [this](const QString& message) {
        copiedLayout_.reset();
        if (!std::exchange(warned_, true))
            emit loader_.session().failed("The copy that guards your work against a crash is out of date. " + message);
    });
    connect(&timer_, &QTimer::timeout, this, &Recovery::keepUp);
    timer_.start(500);
    QTimer::singleShot(0, this, &Recovery::offerNewest);
}

Recovery::~Recovery() {
    writing_.cancel();
    dropCopy(); // which the job waits for
}

void Recovery::offerNewest() {
    for (const QFileInfo& file : recoveryFolder().entryInfoList({"*.driftmap"}, QDir::Files, QDir::Time)) {
        if (offeredLock_ = lockOn(file.filePath()); !offeredLock_)
            continue;
        offered_ = file.filePath();
        auto* box = new QMessageBox(QMessageBox::Question, "Driftmap",
                                    QString("Driftmap ended with unsaved work on %1, last copied at %2.")
                                        .arg(file.completeBaseName().section('.', 0, -2),
                                             QLocale().toString(file.lastModified(), QLocale::ShortFormat)),
                                    QMessageBox::Open | QMessageBox::Discard | QMessageBox::Cancel, &window_);
        box->setTextFormat(Qt::PlainText);
        box->setAttribute(Qt::WA_DeleteOnClose);
        box->button(QMessageBox::Open)->setText("Recover");
        box->button(QMessageBox::Cancel)->setText("Later");
        box->setDefaultButton(QMessageBox::Open);
        connect(box, &QMessageBox::finished, this, [this](int answer) {
            if (answer == QMessageBox::Open)
                return document_.recover(offered_);
            const bool discarded = answer == QMessageBox::Discard && QFile::remove(offered_);
            offered_.clear();
            offeredLock_.reset();
            if (discarded)
                offerNewest();
        });
        box->open();
        return;
    }
}

void Recovery::keepUp() {
    if (!document_.hasUnsavedWork())
        return dropCopy();
    const Frame& frame = *loader_.session().frame();
    if (writing_.busy() || !document_.openMapIsAtStake())
        return;
    const bool moved = copiedLayout_.lock() != frame.layout;
    if (document_.labels() == copiedLabels_ &&
        !(moved && (next_.hasExpired() || (frame.activity != Activity::Running && !warned_))))
        return;
    if (path_.isEmpty()) {
        recoveryFolder().mkpath(".");
        path_ = recoveryFolder().filePath(QFileInfo(QDir::cleanPath(qtText(frame.data->path))).fileName().left(40) +
                                          '.' + QUuid::createUuid().toString(QUuid::Id128) + ".driftmap");
        lock_ = lockOn(path_);
    }
    copiedLayout_ = frame.layout;
    copiedLabels_ = document_.labels();
    next_.setRemainingTime(qint64(1000 * QSettings().value("recovery-seconds", 30).toDouble()));
    const auto write = [map = document_.present(), path = path_.toStdString()](const Progress&) {
        writeFile(path, encodeSavedMap(map, path));
        return true;
    };
    writing_.queue(write, [this](bool) { warned_ = false; });
}

void Recovery::dropCopy() {
    if (path_.isEmpty())
        return;
    writing_.queue(
        [path = std::exchange(path_, {}), lock = std::move(lock_)](const Progress&) { return QFile::remove(path); },
        [](bool) {});
    copiedLayout_.reset();
    copiedLabels_.reset();
}

} // namespace driftmap
