int heater_init(void)
{
	return 0;
}
