#include "ui/saving/recovery.h"

#include "engine/formats/stream/output_file.h"

#include "engine/formats/saved/saved_map.h"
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

Recovery::Recovery(QWidget& window, Loader& loader, Saving& saving)
    : QObject(&saving), window_(window), loader_(loader), saving_(saving), session_(loader.session()) {
    connect(&loader, &Loader::fileOpened, this, [this](const QString& path) {
        if (path != offered_)
            return;
        dropCopy();
        path_ = std::exchange(offered_, {}).toStdString();
        copied_ = session_.history().mark();
        lock_ = std::move(offeredLock_);
    });
    connect(&writing_, &Job::failed, this, [this](const QString& message) {
        copied_.positions.reset(); // so that it is tried again in due time
        if (!std::exchange(warned_, true))
            emit session_.failed("The copy that guards your work against a crash is out of date. " + message);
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
                return loader_.recover(offered_.toStdString());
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
    if (!saving_.hasUnsavedWork())
        return dropCopy();
    const History& history = session_.history();
    if (writing_.busy() || !session_.map()->canBeSaved())
        return;
    const bool isTime = next_.hasExpired() || (session_.map()->activity != Activity::Running && !warned_);
    if (!history.isEditedSince(copied_) && !(isTime && history.hasMovedSince(copied_)))
        return;
    emit session_.aboutToLeave();
    const std::shared_ptr<const Map> map = session_.map();
    if (path_.empty()) {
        recoveryFolder().mkpath(".");
        // The names of the copies tell which files were open.
        QFile::setPermissions(recoveryFolder().path(), QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
        const QString name = QFileInfo(QDir::cleanPath(qtText(map->data->path))).fileName().left(40);
        const QString path =
            recoveryFolder().filePath(name + '.' + QUuid::createUuid().toString(QUuid::Id128) + ".driftmap");
        lock_ = lockOn(path);
        path_ = path.toStdString();
    }
    copied_ = history.mark(session_.caughtUp());
    next_.setRemainingTime(qint64(1000 * QSettings().value("recovery-seconds", 30).toDouble()));
    const auto write = [map, path = path_](const Progress&) {
        writeFile(path, encodeSavedMap(*map, path), {.ownerAlone = true});
        return true;
    };
    writing_.queue(write, [this](bool) { warned_ = false; });
}

void Recovery::dropCopy() {
    copied_ = {};
    const std::string path = std::exchange(path_, {});
    if (!path.empty())
        writing_.queue([path, lock = std::move(lock_)](const Progress&) { return QFile::remove(qtText(path)); },
                       [](bool) {});
}

} // namespace driftmap
