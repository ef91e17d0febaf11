// Every public header from C++, with static objects, virtual calls and the heap.
#include <stdio.h>

#include <tconsim/board_meter.h>
#include <tconsim/hal_checks.h>
#include <tconsim/hal_conformance.h>
#include <tconsim/hal_gpio.h>

struct Widget {
    virtual ~Widget() = default;
    virtual const char *name() const = 0;
};

struct Dial : Widget {
    explicit Dial(const char *label) : label(label)
    {
        printf("%s made, ", label);
    }
    ~Dial() override
    {
        printf("%s gone, ", label);
    }
    const char *name() const override
    {
        return label;
    }
    const char *label;
};

static Dial global("global");

int main()
{
    static Dial local("local");
    static tcon_config config;
    Widget *volatile widget = new Dial("new");

    printf("%s used, ", widget->name());
    delete widget;
    return !tcon_load_config(board_open_hal(), reinterpret_cast<const void *>(TCON_CONFIG_BASE),
                             TCON_CONFIG_BYTES, &config);
}
