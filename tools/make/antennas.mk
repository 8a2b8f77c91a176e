# Antennas are compared with NEC-2 in the tests, and with openEMS in their validation alone.
TEST_PACKAGES += nec

ifeq ($(or $(ONLY),antennas),antennas)
validate: TEST_PACKAGES += openems
endif
