// MinGW frees a thread's `thread_local` storage before it runs the destructors of what lies there
// (GCC bug 80816). The linker sends their registration here, where they run in time.
#include <pthread.h>

#include <memory>

namespace {

struct Destructor {
    void (*destroy)(void*);
    void* object;
    Destructor* earlier;
};

pthread_key_t latest_key;

void run_destructors(void* latest) {
    while (latest != nullptr) {
        const std::unique_ptr<Destructor> entry(static_cast<Destructor*>(latest));
        entry->destroy(entry->object);
        latest = entry->earlier;
    }
}

/// Keys are cleared in the order of their making, so this one is made before the storage's own.
[[gnu::constructor(101)]] void make_key() {
    pthread_key_create(&latest_key, run_destructors);
}

}  // namespace

extern "C" int __wrap___cxa_thread_atexit(void (*destroy)(void*), void* object, void* /*module*/) {
    auto* earlier = static_cast<Destructor*>(pthread_getspecific(latest_key));
    return pthread_setspecific(latest_key, new Destructor{destroy, object, earlier});
}
