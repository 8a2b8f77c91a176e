#include "study/scattering/figures.h"

#include "base/alloc.h"

/* The optical theorem is trusted while its error is at most this many times the residual. */
static const double MAX_AMPLIFICATION = 10;

static double amplitude_squared(const PlaneWave *wave)
{
    return abs2(wave->e_theta) + abs2(wave->e_phi);
}

void figures_of_wave(const PlaneWave *wave, const char *folder, Record *record)
{
    static const char *const names[4] = {"theta_deg", "phi_deg", "e_theta", "e_phi"};
    const double angles[2] = {wave->theta, wave->phi};
    const Complex amplitudes[2] = {wave->e_theta, wave->e_phi};
    for (int i = 0; i < 4; i++) {
        char *path = alloc_printf("%s/%s", folder, names[i]);
        if (i < 2)
            record_real(record, path, "deg", SHOW_SUMMARY, degrees_of(angles[i]));
        else
            record_array(record, path, "V/m", SHOW_SUMMARY, VALUE_COMPLEX, 0, NULL,
                         &amplitudes[i - 2]);
        free(path);
    }
}

/* -4 pi Im(conj(e).F) / Re k in the forward direction, whose phi vector is the wave's reversed. */
static double forward_extinction(const SystemInfo *info, const PlaneWave *wave, const FarField *far)
{
    Complex f[2];
    far_field_at(far, PI - wave->theta, wave->phi + PI, f);
    const Complex along = conj(wave->e_theta) * f[0] - conj(wave->e_phi) * f[1];
    return -4 * PI * info->grid.step / creal(info->k) * cimag(along) / amplitude_squared(wave);
}

/* The residual r moves -k Im(e^H p) by up to k |p| |r|. That swamps a weak scatterer's extinction,
 * which the sum of the other two then gives to the solver's tolerance. */
static double balanced_extinction(const SystemInfo *info, const PlaneWave *wave,
                                  Extinction extinction, double sum, Record *record)
{
    const double scale = creal(info->k) * pow(info->grid.step, 2) / amplitude_squared(wave);
    const double optical = -scale * cimag(extinction.overlap);
    const double amplification = sum > 0 ? scale * extinction.norms / sum : 0;
    const bool trusted = sum > 0 && amplification <= MAX_AMPLIFICATION;
    record_real(record, "energy_balance/error", "", SHOW_SUMMARY,
                sum > 0 ? fabs(optical / sum - 1) : 0);
    record_real(record, "energy_balance/bound", "", SHOW_SUMMARY,
                amplification * extinction.residual);
    record_text(record, "energy_balance/extinction_from", SHOW_SUMMARY,
                trusted ? "optical theorem" : "scattering + absorption");
    return trusted ? optical : sum;
}

void figures_cross_sections(const SystemInfo *info, const PlaneWave *wave, const FarField *far,
                            Extinction extinction, double lost, Record *record)
{
    const double square = amplitude_squared(wave);
    const double scattering = far_field_integral(far) / square;
    const double absorption = lost / (field_admittance(info) * square / 2);
    const double removed =
        cimag(info->k) == 0
            ? balanced_extinction(info, wave, extinction, scattering + absorption, record)
            : forward_extinction(info, wave, far);
    Complex back[2];
    far_field_at(far, wave->theta, wave->phi, back);
    record_real(record, "cross_sections_m2/extinction", "m^2", SHOW_SUMMARY, removed);
    record_real(record, "cross_sections_m2/scattering", "m^2", SHOW_SUMMARY, scattering);
    record_real(record, "cross_sections_m2/absorption", "m^2", SHOW_SUMMARY, absorption);
    record_real(record, "cross_sections_m2/radar", "m^2", SHOW_SUMMARY,
                4 * PI * (abs2(back[0]) + abs2(back[1])) / square);
}

/* Adds 4 pi |F|^2 / reference as a column, and returns its count of values. */
static int64_t add_intensity(Record *record, const char *path, const char *unit, double reference,
                             double **values)
{
    const Entry *theta = record_find(record, "far_field/e_theta");
    if (!theta)
        return 0;
    const Complex *f_theta = theta->data, *f_phi = record_find(record, "far_field/e_phi")->data;
    const int64_t shape[2] = {theta->shape[0], theta->shape[1]};
    *values = record_array(record, path, unit, SHOW_CSV, VALUE_REAL, 2, shape, NULL);
    for (int64_t i = 0; i < shape[0] * shape[1] && reference > 0; i++)
        (*values)[i] = 4 * PI * (abs2(f_theta[i]) + abs2(f_phi[i])) / reference;
    return shape[0] * shape[1];
}

void figures_radar(const PlaneWave *wave, Record *record)
{
    double *values = NULL;
    add_intensity(record, "far_field/rcs_m2", "m^2", amplitude_squared(wave), &values);
}

void figures_directivity(const FarField *far, Record *record)
{
    const double integral = far_field_integral(far);
    double *values = NULL;
    const int64_t count =
        add_intensity(record, "far_field/directivity_dbi", "dBi", integral, &values);
    for (int64_t i = 0; i < count; i++)
        values[i] = far_field_decibels(values[i]);
    record_real(
        record, "max_directivity_dbi", "dBi", SHOW_SUMMARY,
        far_field_decibels(integral > 0 ? 4 * PI * far_field_peak(far).f_squared / integral : 0));
}
