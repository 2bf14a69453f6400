int valve_init(void)
{
	return 0;
}
