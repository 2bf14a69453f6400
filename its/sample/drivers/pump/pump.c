int pump_init(void)
{
	return 0;
}
