// Runs the destructors of thread_local objects while their memory is still there.
//
// MinGW's GCC keeps such objects on the heap, under a key of its POSIX threads. As a thread ends, that key's destructor
// frees them, and only then does the runtime destroy them (GCC's bug 80816). Keys are cleaned up in the order in which
// they were made, so this file takes the runtime's function over, with a key that is made before any other.
#if defined(__MINGW32__) && !defined(__clang__)

#include <new>
#include <pthread.h>

namespace {

struct PendingDestructor {
    void (*destroy)(void*);
    void* object;
    PendingDestructor* older;
};

pthread_key_t pendingDestructors;

void runPendingDestructors(void* newest) {
    for (auto* pending = static_cast<PendingDestructor*>(newest); pending;) {
        const PendingDestructor taken = *pending;
        delete pending;
        taken.destroy(taken.object);
        pending = taken.older;
    }
}

[[gnu::constructor(101)]] void makeKeyFirst() {
    pthread_key_create(&pendingDestructors, runPendingDestructors);
}

} // namespace

extern "C" int __cxa_thread_atexit(void (*destroy)(void*), void* object, void* /*module*/) noexcept {
    auto* const older = static_cast<PendingDestructor*>(pthread_getspecific(pendingDestructors));
    auto* const newest = new (std::nothrow) PendingDestructor{destroy, object, older};
    return newest ? pthread_setspecific(pendingDestructors, newest) : -1;
}

#endif
