// CGAL's exact triangular expansion, for main.rs. It reads the walls and the viewpoints, then answers
// each 0 with the seconds that all polygons took, raw and regularized, and each 1 with their areas
// too. Points are located beforehand, and that is not timed.
#include <CGAL/Arr_landmarks_point_location.h>
#include <CGAL/Arr_segment_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Triangular_expansion_visibility_2.h>

#include <chrono>
#include <iostream>
#include <vector>

using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
using Point = Kernel::Point_2;
using Arrangement = CGAL::Arrangement_2<CGAL::Arr_segment_traits_2<Kernel>>;
using Face = Arrangement::Face_const_handle;
template <class Regularized>
using Expansion = CGAL::Triangular_expansion_visibility_2<Arrangement, Regularized>;
using Clock = std::chrono::steady_clock;

static std::vector<Point> read_points() {
    size_t count;
    std::cin >> count;
    std::vector<Point> points;
    for (double x, y; points.size() < count && std::cin >> x >> y;) points.emplace_back(x, y);
    return points;
}

static double area(Arrangement::Face_handle polygon) {
    double twice = 0;
    auto edge = polygon->outer_ccb(), first = edge;
    do {
        const Point &a = edge->source()->point(), &b = edge->target()->point();
        twice += CGAL::to_double(CGAL::exact(a.x() * b.y() - a.y() * b.x()));
    } while (++edge != first);
    return twice / 2;
}

int main() {
    const std::vector<Point> ends = read_points(), viewpoints = read_points();
    std::vector<Kernel::Segment_2> walls;
    for (size_t i = 0; i + 1 < ends.size(); i += 2) walls.emplace_back(ends[i], ends[i + 1]);
    Arrangement plan;
    CGAL::insert(plan, walls.begin(), walls.end());
    const Expansion<CGAL::Tag_true> regularized(plan);
    const Expansion<CGAL::Tag_false> raw(plan);
    const CGAL::Arr_landmarks_point_location<Arrangement> locator(plan);
    std::vector<Face> faces;
    for (const Point &point : viewpoints) {
        Face face;
        if (!CGAL::assign(face, locator.locate(point))) return 1;
        faces.push_back(face);
    }

    std::cout.precision(17);
    for (bool wants_areas; std::cin >> wants_areas;) {
        const auto seconds = [&](const auto &expansion) {
            Clock::duration spent{};
            for (size_t i = 0; i < viewpoints.size(); i++) {
                Arrangement seen;
                const auto start = Clock::now();
                const auto polygon = expansion.compute_visibility(viewpoints[i], faces[i], seen);
                spent += Clock::now() - start;
                if (wants_areas) std::cout << area(polygon) << ' ';
            }
            return std::chrono::duration<double>(spent).count();
        };
        const double first = seconds(raw), second = seconds(regularized);
        std::cout << first << ' ' << second << std::endl;
    }
}
