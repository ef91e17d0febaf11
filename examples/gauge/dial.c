#include "dial.h"

#define RGB565(red, green, blue) ((uint16_t)((red) >> 3 << 11 | (green) >> 2 << 5 | (blue) >> 3))
#define BACKGROUND RGB565(16, 24, 48)
#define TRACK RGB565(64, 72, 96)
#define FILLED RGB565(32, 200, 160)
#define MARK RGB565(232, 232, 232)
#define NEEDLE RGB565(255, 128, 32)

#define UNIT 1024 /* the length of a direction */
#define TICK_STEP (DIAL_FULL_SCALE / 10)

/* From the hub, with y upwards. */
struct point {
    int32_t x, y;
};

/* Bhaskara's approximation, good to 0.2 %. The angle is 0 to DIAL_FULL_SCALE for half a turn. */
static int32_t sine(int32_t angle)
{
    const int32_t product = angle * (DIAL_FULL_SCALE - angle) / DIAL_FULL_SCALE;

    return UNIT * 16 * product / (5 * DIAL_FULL_SCALE - 4 * product);
}

static struct point direction_of(int32_t value)
{
    const int32_t from_top = value - DIAL_FULL_SCALE / 2;
    const struct point direction = {from_top < 0 ? -sine(-from_top) : sine(from_top), sine(value)};

    return direction;
}

/* How far a point lies to the left of a ray, in UNITs of a pixel. */
static int32_t left_of(struct point ray, struct point point)
{
    return ray.x * point.y - ray.y * point.x;
}

static int is_on_ray(struct point ray, struct point point, int32_t half_width)
{
    const int32_t left = left_of(ray, point);

    return left < half_width * UNIT && -left < half_width * UNIT &&
           ray.x * point.x + ray.y * point.y > 0;
}

static uint16_t colour_of_scale(struct point point)
{
    for (int32_t value = 0; value <= DIAL_FULL_SCALE; value += TICK_STEP) {
        if (is_on_ray(direction_of(value), point, 2)) {
            return MARK;
        }
    }
    return BACKGROUND;
}

/* `reach` is the square of the distance from the hub, in hundredths of the radius's square. */
static uint16_t colour_at(struct point point, struct point needle, int32_t reach)
{
    if (reach < 1) {
        return MARK;
    }
    if (reach < 56) {
        return is_on_ray(needle, point, 3) ? NEEDLE : BACKGROUND;
    }
    if (point.y < 0 || reach >= 100) {
        return BACKGROUND;
    }
    if (reach >= 76) {
        return left_of(needle, point) > 0 ? FILLED : TRACK;
    }
    return reach >= 60 && reach < 70 ? colour_of_scale(point) : BACKGROUND;
}

void dial_draw_row(const struct dial *dial, int32_t row, uint16_t *pixels)
{
    const int32_t radius =
        dial->height * 5 < dial->width * 3 ? dial->height * 3 / 4 : dial->width * 9 / 20;
    const int32_t hundredth = radius * radius / 100 + 1;
    const struct point needle = direction_of(dial->value);
    struct point point = {-dial->width / 2, dial->height * 17 / 20 - row};

    for (int32_t column = 0; column < dial->width; column++, point.x++) {
        pixels[column] =
            colour_at(point, needle, (point.x * point.x + point.y * point.y) / hundredth);
    }
}
