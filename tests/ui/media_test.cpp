// Pictures on the map and in the gallery, the offer of a model, and search by meaning.
#include "engine/media/picture_file.h"
#include "tests/support/driver.h"
#include "ui/draw/picture.h"
#include "ui/panels/gallery.h"

using namespace driftmap;

namespace {

constexpr std::array<QRgb, 3> hues{0xFFFF00FF, 0xFF00FF00, 0xFF00FFFF};

/// Picture 0 is in the wrong folder.
std::string folderOfPictures() {
    const QDir folder(qtText(scratchPath("pictures")));
    Random random(1);
    for (int i = 0; i < 120; ++i) {
        QImage image(40, 30, QImage::Format_RGB32);
        image.fill(hues[i % 3]);
        QPainter(&image).fillRect(int(random.below(34)), int(random.below(24)), 6, 6, Qt::black);
        const QString kind = QString("kind %1").arg(i == 0 ? 1 : i % 3);
        folder.mkpath(kind);
        image.save(folder.filePath(QString("%1/%2.png").arg(kind).arg(i)));
    }
    return folder.path().toStdString();
}

/// Knows what the words of two topics mean.
struct TwoTopics : TrainedModel {
    Matrix vectorsOf(const Column& column, std::span<const Index> rows, const Progress& /*progress*/) const override {
        Matrix vectors(rows.size(), 2);
        for (std::size_t i = 0; i < rows.size(); ++i) {
            const QString text = qtText(column.cells[rows[i]]);
            const float angle =
                (text.contains(QRegularExpression("card|wallet")) ? 0.0F : 1.5F) + 0.002F * float(rows[i]);
            vectors(i, 0) = std::cos(angle);
            vectors(i, 1) = std::sin(angle);
        }
        return vectors;
    }
};

std::string tableOfTexts() {
    std::string lines = "text,shop\n";
    for (int i = 0; i < 90; ++i)
        lines += (i % 3 == 0 ? "lost my card on day " : "it rains again on day ") + std::to_string(i) +
                 (i < 40 ? ",north\n" : ",south\n");
    return scratchFile("texts.csv", lines);
}

} // namespace

class MediaTest : public QObject {
    Q_OBJECT

private slots:
    void picturesShowAtEveryZoomAndTheDoubtfulOnesComeFirst() {
        Driver user;
        QVERIFY(user.open(folderOfPictures()) && user.settle());
        for (const QRgb hue : hues)
            QCOMPARE_GT(pixelsNear(user.map().grab().toImage(), hue), 500);
        user.window->appearance().colorBy({ValueKey::Doubt});
        const auto firstPicture = [&] {
            return user.shows("Gallery") ? user.find<QListView>("Gallery").model() : nullptr;
        };
        QVERIFY(eventually([&] {
            return firstPicture() && firstPicture()->index(0, 3).data() == "kind 0" &&
                   firstPicture()->index(0, 2).data() == "kind 1";
        }));
        QCOMPARE_GT(pixelsNear(user.find("Gallery").grab().toImage(), hues[0]), 2000);
        user.press("Y");
        QVERIFY(eventually([&] { return user.present().labels != nullptr; }));
        QCOMPARE(user.present().labels->nameOfRow(39), "kind 0");
    }

    void dimAndWhitePicturesCanBeSeen() {
        QImage twelveBits(8, 8, QImage::Format_Grayscale16);
        twelveBits.fill(QColor::fromRgba64(1000, 1000, 1000));
        twelveBits.setPixelColor(0, 0, QColor::fromRgba64(4000, 4000, 4000));
        QImage icon(8, 8, QImage::Format_ARGB32);
        icon.fill(Qt::transparent);
        for (int x = 0; x < 8; ++x)
            icon.setPixelColor(x, 0, Qt::white);
        for (const QImage& given : {twelveBits, icon}) {
            const QString path = qtText(scratchPath("odd.png"));
            QVERIFY(given.save(path));
            const QImage read = readPicture(path, 0);
            QCOMPARE_GT(qGray(read.pixel(0, 0)) - qGray(read.pixel(4, 4)), 100);
        }
    }

    void aModelIsOfferedOnceWithItsSizeAndLicense() {
        Driver user;
        QVERIFY(user.open(tableOfTexts()) && user.settle());
        QVERIFY(user.shows("Download and Use It"));
        VERIFY_CONTAINS(user.find("Download and Use It").parentWidget()->findChild<QLabel*>()->text(),
                        "91 MB from the Hugging Face hub, under the license apache-2.0");
        QVERIFY(user.open(tableOfTexts()) && user.settle());
        QVERIFY(!user.shows("Download and Use It"));
        user.press("Ctrl+5");
        QCOMPARE(user.find<QComboBox>("Compare by").currentText(), "words");
    }

    void aPhraseFindsRowsThatShareNoWordWithIt() {
        Driver user;
        Dataset data = readDataset(tableOfTexts(), {}, {});
        data.findModel = [](const std::string&) { return std::make_shared<TwoTopics>(); };
        choosePoints(data);
        user.session().open(mapOf(std::move(data), {.path = {}, .chosen = {{"model", "two topics"}}}));
        QVERIFY(user.settle());
        const auto found = [&](const QString& query) {
            user.type("Search", query);
            const auto& selection = user.window->appearance().look().selection;
            return eventually([&] { return selection && qtText(selection->query) == query; }) ? *selection
                                                                                              : Selection();
        };
        const Selection cards = found("wallet is not here");
        QCOMPARE(cards.points.size(), 30U);
        QVERIFY(std::ranges::all_of(cards.points, [](Index i) { return i % 3 == 0; }));
        QVERIFY(std::ranges::is_sorted(cards.ranked, std::greater(), &std::pair<Index, float>::second));
        QVERIFY(eventually([&] { return user.shows("Rows"); }));
        QCOMPARE(user.cells("similarity").size(), 30);
        QCOMPARE(found("\"day 12\"").points, std::vector<Index>{12});
        QVERIFY(found("rains").ranked.empty());
    }
};

QTEST_MAIN(MediaTest)
#include "media_test.moc"
