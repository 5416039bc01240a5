// What FCS and AnnData files declare, and what becomes of damaged ones.
#include "engine/base/platform/child_process.h"
#include "engine/formats/single_cell/hdf5.h"
#include "tests/support/readings.h"

#include <QTest>
#include <bit>
#include <future>
#include <hdf5.h>
#include <numeric>
#include <thread>

using namespace driftmap;

namespace {

/// Three events of a float and an integer, which start at byte 400.
std::string typedFcs(const std::string& more) {
    const std::string text = "/$DATATYPE/F/$BYTEORD/1,2,3,4/$PAR/2/$TOT/3/$P1N/A/$P1B/32/$P2N/B/$P2B/32/" + more;
    const auto bits = [](float value) { return std::bit_cast<std::uint32_t>(value); };
    const std::array<std::uint32_t, 6> events{bits(0.5F), 7, bits(1.5F), 800, bits(2.5F), 90};
    return scratchFile("typed.fcs",
                       fmt::format("FCS3.2    {:8}{:8}{:8}{:8}{:8}{:8}{:342}{}", 58, 57 + text.size(), 400, 423, 0, 0,
                                   text, std::string_view(reinterpret_cast<const char*>(events.data()), 24)));
}

void misbehave(const ProcessChannel& parent) {
    char order = 0;
    parent.receive({&order, 1});
    if (order == 'a')
        std::abort();
    allowProcessorTime(order == 'n' ? 600 : 0.1);
    if (order == 'w') {
        std::this_thread::sleep_for(std::chrono::milliseconds(300));
        parent.send({&order, 1});
        return;
    }
    for (volatile bool spinning = true; spinning;) {
    }
}

const ChildRole misbehavingChild("misbehaving", misbehave);

/// Whether the child answers this order.
bool answersOrder(const ChildProcess& child, char order) {
    return child.channel().send({&order, 1}) && child.channel().receive({&order, 1});
}

} // namespace

class InstrumentsTest : public QObject {
    Q_OBJECT

private slots:
    void aParameterMayHaveItsOwnType() {
        const Dataset data = readingOf(typedFcs("$P2DATATYPE/I/"));
        QCOMPARE(data.table->feature(1, 0), 1.5);
        QCOMPARE(data.table->feature(1, 1), 800.0);
        VERIFY_CONTAINS(errorOf([] { readingOf(typedFcs("$P2DATATYPE/A/")); }), "parameter 2");
    }

    void offsetsMustAgree() {
        QCOMPARE(readingOf(typedFcs("$BEGINDATA/400/$ENDDATA/424/")).table->rows, 3);
        VERIFY_CONTAINS(errorOf([] { readingOf(typedFcs("$BEGINDATA/396/$ENDDATA/423/")); }), "396 by $BEGINDATA");
        VERIFY_CONTAINS(errorOf([] { readingOf(typedFcs("$BEGINDATA/400/$ENDDATA/431/")); }), "431 by $ENDDATA");
    }

    void aSpilloverListMustHaveItsLength() {
        for (const std::string list : {"2,A,B,1,0.5,0", "2,A,B,1,0.5,0,1,0", "3,A,B,1,0.5,0,1"}) {
            const std::string path = typedFcs("$SPILLOVER/" + list + '/');
            VERIFY_CONTAINS(errorOf([&] { readingOf(path); }), "wrong length");
            QCOMPARE(readingOf(path, "matrix=raw").table->rows, 3);
        }
    }

    void takesTheSpaceOfTheFilesNeighbors() {
        const Dataset latent = readingOf(samplePath("use_rep.h5ad"));
        QVERIFY(hasSampleValues(latent, 10));
        VERIFY_CONTAINS(textOf(latent.notes), "--matrix X_pca");
        const Dataset first = readingOf(samplePath("n_pcs.h5ad"));
        QVERIFY(hasSampleValues(first));
        QCOMPARE(first.table->codings.size(), 5);
        QCOMPARE(first.table->detectedAs("matrix"), "X_pca:5");
        QCOMPARE(readingOf(samplePath("n_pcs.h5ad"), "matrix=X_pca").table->codings.size(), 10);
        VERIFY_CONTAINS(errorOf([] { readingOf(samplePath("n_pcs.h5ad"), "matrix=X_pca:11"); }), "only 10");
        const Dataset few = readingOf(samplePath("few_genes.h5ad"));
        QVERIFY(hasSampleValues(few, 20) && few.shape().usualMetric == Metric::Cosine);
    }

    void slabsAddUpToTheArray() {
        const std::array<hsize_t, 2> shape{1001, 700};
        const std::array<hsize_t, 2> chunk{150, 64};
        std::vector<float> values(shape[0] * shape[1]);
        std::iota(values.begin(), values.end(), 0.0F);
        const std::string path = scratchPath("slabs.h5");
        const hid_t file = H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
        const hid_t space = H5Screate_simple(2, shape.data(), nullptr);
        const hid_t creation = H5Pcreate(H5P_DATASET_CREATE);
        H5Pset_chunk(creation, 2, chunk.data());
        const hid_t array = H5Dcreate(file, "X", H5T_NATIVE_FLOAT, space, H5P_DEFAULT, creation, H5P_DEFAULT);
        H5Dwrite(array, H5T_NATIVE_FLOAT, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data());
        for (const hid_t id : {array, creation, space, file})
            H5Idec_ref(id);
        QVERIFY(Hdf5(path, {})["X"].numbers<float>() == values);
    }

    void aChildMayCrashOrSpinButAlsoWait() {
        ChildProcess crashing(misbehavingChild, {});
        QVERIFY(!answersOrder(crashing, 'a'));
        QCOMPARE(crashing.end(), ChildProcess::End::Crashed);
        ChildProcess spinning(misbehavingChild, {});
        QVERIFY(!answersOrder(spinning, 's'));
        QCOMPARE(spinning.end(), ChildProcess::End::Stalled);
        QVERIFY(answersOrder(ChildProcess(misbehavingChild, {}), 'w'));
    }

    void waitingForAChildCanBeCancelled() {
        Monitor monitor;
        const ChildProcess child(misbehavingChild, [&] { Progress(monitor).check(); });
        monitor.cancel();
        QVERIFY_THROWS_EXCEPTION(Cancelled, answersOrder(child, 'n'));
    }

    void damageLeavesOtherReadingsAlone() {
        const std::string healthy = samplePath("lzf.h5ad");
        std::future<bool> others = std::async(std::launch::async, [&] {
            bool same = true;
            for (int trial = 0; trial < 5; ++trial)
                same &= hasSampleValues(readingOf(healthy));
            return same;
        });
        // With a size of zero for its first object, the library never gets to the end of a heap of strings.
        std::string endless = contentsOf(healthy);
        endless.replace(endless.find("GCOL") + 16, 16, 16, '\0');
        VERIFY_CONTAINS(errorOf([&] { readingOf(scratchFile("endless.h5ad", endless)); }), "damaged");

        Random random(6);
        int refused = 0;
        for (int trial = 0; trial < (sanitized ? 6 : 20); ++trial) {
            std::string bytes = contentsOf(trial % 2 == 0 ? healthy : samplePath("cell_ranger_2.h5"));
            for (int change = 0; change < 100; ++change)
                bytes[8 + random.below(bytes.size() - 8)] = char(random.below(256));
            refused += errorOf([&] { readingOf(scratchFile("damaged.h5ad", bytes)); }).contains("damaged") ? 1 : 0;
        }
        QCOMPARE_GT(refused, 3);
        QVERIFY(others.get());
    }
};

QTEST_GUILESS_MAIN(InstrumentsTest)
#include "instruments_test.moc"
