// The steps of steps.scm in OpenCV. Each writes into the memory of the last result, which is OpenCV's
// custom and spares it the cost of fresh pages.

#include <opencv2/imgproc.hpp>

#include "step.h"

static cv::Mat picture, blurred, result;

// To 3 sigmas each way.
static void blur(cv::Mat &target) {
    int side = 2 * ceil(3 * setting) + 1;
    cv::GaussianBlur(picture, target, {side, side}, setting, setting, cv::BORDER_REPLICATE);
}

// Bilinear, and grown to hold the corners.
static void rotate() {
    cv::Mat map = cv::getRotationMatrix2D(cv::Point2f(width - 1, height - 1) / 2, setting, 1);
    double cosine = fabs(map.at<double>(0, 0)), sine = fabs(map.at<double>(0, 1));
    cv::Size size(ceil(cosine * width + sine * height), ceil(cosine * height + sine * width));
    map.at<double>(0, 2) += (size.width - width) / 2.0;
    map.at<double>(1, 2) += (size.height - height) / 2.0;
    cv::warpAffine(picture, result, map, size, cv::INTER_LINEAR, cv::BORDER_CONSTANT, cv::Scalar::all(255));
}

static void convolve() {
    cv::Mat_<float> kernel((int)setting, (int)setting);
    for (int row = 0; row < kernel.rows; row++)
        for (int col = 0; col < kernel.cols; col++) kernel(row, col) = weight(row, col);
    cv::filter2D(picture, result, -1, kernel / cv::sum(kernel)[0], {-1, -1}, 0, cv::BORDER_REPLICATE);
}

static void curve() {
    cv::Mat_<unsigned char> table(1, 256);
    for (int level = 0; level < 256; level++) table(level) = curved(level);
    cv::LUT(picture, table, result);
}

static void step() {
    // INTER_LANCZOS4 does not antialias when it shrinks. Only INTER_AREA does, though it is a box filter.
    int filter = setting < 1 ? cv::INTER_AREA : cv::INTER_LANCZOS4;
    if (is("resize")) cv::resize(picture, result, {}, setting, setting, filter);
    else if (is("rotate") && setting == 90) cv::rotate(picture, result, cv::ROTATE_90_COUNTERCLOCKWISE);
    else if (is("rotate")) rotate();
    else if (is("blur")) blur(result);
    else if (is("sharpen")) blur(blurred), cv::addWeighted(picture, 2, blurred, -1, 0, result);
    else if (is("convolve")) convolve();
    else if (is("median")) cv::medianBlur(picture, result, setting);
    else if (is("curve")) curve();
    else if (is("grey")) cv::cvtColor(picture, result, cv::COLOR_RGB2GRAY);
    else exit(1);
}

int main(int argc, char **argv) {
    if (!prepare(argc, argv)) return 1;
    picture = cv::Mat(height, width, CV_8UC(channels), samples);
    printf("%f\n", milliseconds_each(step, 1));
    return 0;
}
